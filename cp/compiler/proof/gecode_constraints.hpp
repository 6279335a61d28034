#pragma once

#include "cp/compiler/runtime/grounding.hpp"

namespace seqcp::compiler {

class ModelSpace;

/// Whether Gecode has a constraint for the rule: a linear comparison, `distinct`, `cumulative` or `nooverlap` over
/// integer variables, positions and vehicles that are never absent. Posts it too, unless `space` is null.
bool post_gecode_constraint(ModelSpace* space, const Grounding& grounding, Id rule);

}  // namespace seqcp::compiler
