#include "cp/solver/complete/completion.hpp"

#include <algorithm>

#include "cp/solver/complete/filling.hpp"
#include "cp/solver/deadline.hpp"
#include "cp/solver/exact/prover.hpp"
#include "cp/solver/explain/placed_plan.hpp"

namespace seqcp::solver {

namespace {

/// Fills the plan's open cells. If that does not make it hold, it tries once more without the plan's own values.
Judged with_values_that_hold(const Judge& judge, Judged given, const Budget& budget) {
  constexpr std::int64_t most_steps = 20'000'000;
  const Instance& instance = judge.instance();
  const auto filled = [&](Plan plan) {
    return judge.examine(residual::Filling(instance, std::move(plan), most_steps, budget, poll_of(budget)).plan());
  };
  const auto is_blank = [](const std::vector<double>& cells) { return std::ranges::all_of(cells, is_absent); };
  const bool has_values = !std::ranges::all_of(given.plan.values, is_blank);
  try {
    given = filled(given.plan);
    if (given.broken == 0 || !has_values) return given;
    if (Judged afresh = filled({given.plan.routes, instance.empty_plan().values}); afresh.broken == 0) return afresh;
  } catch (const OutOfTime&) {
    return given;
  }
  return given;
}

}  // namespace

void offer_as_placed(Judge& judge, const Plan& plan, const Plan* given, const Budget& budget) {
  compiler::Options options;
  options.given = given;
  options.poll = poll_of(budget);
  try {
    PlacedPlan placed(judge.instance(), options, plan);
    if (!placed.usable()) return;
    if (Judged judged = judge.examine(placed.plan()); judged.holds()) judge.offer(std::move(judged));
  } catch (const OutOfTime&) {
    return;
  }
}

void polish_values(Judge& judge, const Budget& budget) {
  constexpr std::int64_t most_nodes = 1000;
  if (!judge.has_plan() || judge.instance().variables.empty()) return;
  const Plan routes = judge.best()->plan;
  Prover(judge, &routes).run(budget, most_nodes);
}

Judged offer_completed(Judge& judge, const Plan& plan, const Budget& budget) {
  constexpr std::int64_t most_nodes = 1000;
  // Even a run without time keeps a plan that has only routes, if its values are quick to find.
  constexpr double grace_seconds = 0.2;
  Judged start = judge.examine(plan);
  if (start.broken > 0 && !plan.values.empty())
    start = with_values_that_hold(judge, std::move(start), extended(budget, grace_seconds));
  if (start.holds()) judge.offer(start);
  offer_as_placed(judge, start.holds() ? start.plan : plan, nullptr, budget);
  Prover(judge, &plan).run(budget, most_nodes);
  return judge.has_plan() ? *judge.best() : start;
}

void fall_back_on(Judge& judge, const Judged& start) {
  const auto visits_of = [](const Plan& plan) {
    std::size_t visits = 0;
    for (const auto& family : plan.routes) {
      for (const std::vector<int>& route : family) visits += route.size();
    }
    return visits;
  };
  if (!judge.has_plan() || (!start.holds() && visits_of(judge.best()->plan) < visits_of(start.plan)))
    judge.replace(start);
}

}  // namespace seqcp::solver
