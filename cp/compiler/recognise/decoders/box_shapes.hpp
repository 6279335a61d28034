#pragma once

#include "cp/compiler/recognise/decoders/cell_shapes.hpp"

namespace seqcp::compiler {

/// Recognises `nooverlap` over the boxes of each route or, if `in_order`, over those of a lone sequence's visits. A
/// box's size may depend on one small variable. It also takes the bounds on single boxes, and how far all of them reach
/// as a cost.
std::optional<Packing> find_packing(const Shapes& shapes, Claims& claims, bool in_order);

}  // namespace seqcp::compiler
