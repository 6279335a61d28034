#pragma once

#include "cp/solver/incumbent.hpp"
#include "search/engine/budget.hpp"

namespace seqcp::solver {

/// Lets local search choose values for the plan's routes, starting from the plan's own, and offers the result if it
/// holds. That is quick, and copes better than a proof with time-dependent legs. The values of `given`, if any, are
/// kept.
void offer_as_placed(Incumbent& incumbent, const Plan& plan, const Plan* given, const Budget& budget);

/// Looks for better values on the routes of the incumbent's best plan.
void polish_values(Incumbent& incumbent, const Budget& budget);

/// Looks for the best values for the plan's routes, and offers the result if it holds. The incumbent must have no plan
/// yet. Returns the plan that holds, or else one to start from.
EvaluatedPlan offer_completed(Incumbent& incumbent, const Plan& plan, const Budget& budget);

/// For a run that ends before its first move. Local search has then removed the visits of `start` that break a rule,
/// and has not put them back. So `start` replaces the best plan, unless that holds and serves as many visits.
void fall_back_on(Incumbent& incumbent, const EvaluatedPlan& start);

}  // namespace seqcp::solver
