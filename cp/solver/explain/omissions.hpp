#pragma once

#include <vector>

#include "cp/solver/incumbent.hpp"
#include "cp/solver/solve.hpp"
#include "search/engine/budget.hpp"

namespace seqcp::solver {

/// The requests that the incumbent's best plan leaves out. While the budget lasts, each gets a reason for each route:
/// the rule that it breaks at its best place there, or what it would cost. A request that turns out to fit and to
/// improve the plan is added to it instead.
std::vector<Omission> explain_omissions(Incumbent& incumbent, const Budget& budget);

}  // namespace seqcp::solver
