#pragma once

#include "cp/compiler/recognise/shapes.hpp"

namespace seqcp::compiler {

/// Takes from the blueprint's formulas those that fix a route's first stops, by their positions or their neighbours,
/// and lists the stops in `Blueprint::locked`. For local search only.
void take_locks(Shapes& shapes);

}  // namespace seqcp::compiler
