#pragma once

#include "cp/compiler/pass/pass_plan.hpp"

namespace seqcp::compiler {

/// Finds the declared optional visits that serve no request and earn nothing, and sorts them into kinds. Call it once
/// the pass has taken its rules. `only_for_rules` says that the pass has no cost that such a stop could lower.
void find_intermediate_stops(const Shapes& shapes, bool only_for_rules, PassPlan& plan);

}  // namespace seqcp::compiler
