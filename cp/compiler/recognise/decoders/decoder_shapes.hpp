#pragma once

#include "cp/compiler/recognise/shapes.hpp"

namespace seqcp::compiler {

/// Whether there is one sequence, and its order means nothing to any rule or cost. `before` rules between wanted
/// visits may remain, since any order that keeps them will do.
bool order_is_free(const Formulas& formulas, const NodeMap& node_map, const Blueprint& blueprint);

/// Call it after the last cost. It takes a project or a packing out of the formulas, and writes out each of
/// `Blueprint::globals` that is part of neither.
void take_decoders(Shapes& shapes);

}  // namespace seqcp::compiler
