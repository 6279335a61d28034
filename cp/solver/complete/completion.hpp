#pragma once

#include "cp/solver/incumbent.hpp"
#include "search/engine/budget.hpp"

namespace seqcp::solver {

/// Offers the incumbent the plan's routes with the values that local search chooses from the plan's own, if they hold.
/// That is quick, and copes better than a proof with legs that depend on the time. The values of `given`, if any, are
/// kept.
void offer_as_placed(Incumbent& incumbent, const Plan& plan, const Plan* given, const Budget& budget);

/// Looks for better values on the routes of the incumbent's best plan.
void polish_values(Incumbent& incumbent, const Budget& budget);

/// Offers the incumbent the plan, with the best values for its routes, if any make it hold. The judge must have no
/// plan yet. Returns the plan that holds, or else one to start from.
EvaluatedPlan offer_completed(Incumbent& incumbent, const Plan& plan, const Budget& budget);

/// For a run that ends before its search. Placing a plan takes out the visits that break a rule, and only a search puts
/// them back. So `start` becomes the incumbent's best plan, unless that holds and serves as much.
void fall_back_on(Incumbent& incumbent, const EvaluatedPlan& start);

}  // namespace seqcp::solver
