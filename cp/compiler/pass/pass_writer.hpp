#pragma once

#include "cp/compiler/pass/pass_plan.hpp"

namespace seqcp::compiler {

/// Lays out the plan's frames, and writes each route's code. `exported` lists the quantities that formulas read.
void write_pass(Shapes& shapes, const std::vector<RouteFormulas>& routes, const std::set<int>& exported,
                PassPlan& plan);

}  // namespace seqcp::compiler
