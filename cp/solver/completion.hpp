#pragma once

#include "cp/solver/judge.hpp"
#include "search/budget.hpp"

namespace seqcp::solver {

/// Looks for better values on the routes of the judge's best plan.
void polish_values(Judge& judge, const Budget& budget);

/// Offers the judge the plan, with the best values for its routes, if any make it hold.
void offer_completed(Judge& judge, const Plan& plan, const Budget& budget);

}  // namespace seqcp::solver
