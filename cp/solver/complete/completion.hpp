#pragma once

#include "cp/solver/judge.hpp"
#include "search/engine/budget.hpp"

namespace seqcp::solver {

/// Offers the judge the plan's routes with the values that local search chooses from the plan's own, if they hold. That
/// is quick, and copes better than a proof with legs that depend on the time. The values of `given`, if any, are kept.
void offer_as_placed(Judge& judge, const Plan& plan, const Plan* given, const Budget& budget);

/// Looks for better values on the routes of the judge's best plan.
void polish_values(Judge& judge, const Budget& budget);

/// Offers the judge the plan, with the best values for its routes, if any make it hold. The judge must have no
/// plan yet. Returns the plan that holds, or else one to start from.
Judged offer_completed(Judge& judge, const Plan& plan, const Budget& budget);

/// For a run that ends before its search. Placing a plan takes out the visits that break a rule, and only a search puts
/// them back. So `start` becomes the judge's best plan, unless that holds and serves as much.
void fall_back_on(Judge& judge, const Judged& start);

}  // namespace seqcp::solver
