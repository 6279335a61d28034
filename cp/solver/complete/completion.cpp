#include "cp/solver/complete/completion.hpp"

#include <algorithm>

#include "cp/solver/complete/filling.hpp"
#include "cp/solver/deadline.hpp"
#include "cp/solver/exact/prover.hpp"
#include "cp/solver/explain/placed_plan.hpp"
#include "propagators/core/tuning.hpp"

namespace seqcp::solver {

namespace {

/// Fills the plan's open cells. If that does not make it hold, it tries once more without the plan's own values.
EvaluatedPlan with_values_that_hold(const Incumbent& incumbent, EvaluatedPlan given, const Budget& budget) {
  const Instance& instance = incumbent.instance();
  const auto filled = [&](Plan plan) {
    return incumbent.evaluate(
        completion::Filling(instance, std::move(plan), tuning::completion::solve_steps, budget, poll_of(budget))
            .plan());
  };
  const auto is_blank = [](const std::vector<double>& cells) { return std::ranges::all_of(cells, is_absent); };
  const bool has_values = !std::ranges::all_of(given.plan.values, is_blank);
  try {
    given = filled(given.plan);
    if (given.broken == 0 || !has_values) return given;
    if (EvaluatedPlan afresh = filled({given.plan.routes, instance.empty_plan().values}); afresh.broken == 0)
      return afresh;
  } catch (const OutOfTime&) {
    return given;
  }
  return given;
}

}  // namespace

void offer_as_placed(Incumbent& incumbent, const Plan& plan, const Plan* given, const Budget& budget) {
  compiler::Options options;
  options.given = given;
  options.poll = poll_of(budget);
  try {
    PlacedPlan placed(incumbent.instance(), options, plan);
    if (!placed.usable()) return;
    if (EvaluatedPlan evaluated = incumbent.evaluate(placed.plan()); evaluated.holds())
      incumbent.offer(std::move(evaluated));
  } catch (const OutOfTime&) {
    return;
  }
}

void polish_values(Incumbent& incumbent, const Budget& budget) {
  if (!incumbent.has_plan() || incumbent.instance().variables.empty()) return;
  const Plan routes = incumbent.best()->plan;
  Prover(incumbent, &routes).run(budget, tuning::completion::solve_nodes);
}

EvaluatedPlan offer_completed(Incumbent& incumbent, const Plan& plan, const Budget& budget) {
  EvaluatedPlan start = incumbent.evaluate(plan);
  if (start.broken > 0 && !plan.values.empty())
    start = with_values_that_hold(incumbent, std::move(start), extended(budget, tuning::solve::completion_grace));
  if (start.holds()) incumbent.offer(start);
  offer_as_placed(incumbent, start.holds() ? start.plan : plan, nullptr, budget);
  Prover(incumbent, &plan).run(budget, tuning::completion::solve_nodes);
  return incumbent.has_plan() ? *incumbent.best() : start;
}

void fall_back_on(Incumbent& incumbent, const EvaluatedPlan& start) {
  const auto visits_of = [](const Plan& plan) {
    std::size_t visits = 0;
    for (const auto& family : plan.routes) {
      for (const std::vector<int>& route : family) visits += route.size();
    }
    return visits;
  };
  if (!incumbent.has_plan() || (!start.holds() && visits_of(incumbent.best()->plan) < visits_of(start.plan)))
    incumbent.replace(start);
}

}  // namespace seqcp::solver
