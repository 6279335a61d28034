#include "cp/solver/completion.hpp"

#include "cp/solver/deadline.hpp"
#include "cp/solver/placed_plan.hpp"
#include "cp/solver/prover.hpp"
#include "cp/solver/solve.hpp"

namespace seqcp {

namespace solver {

namespace {

/// Local search's way of choosing values is quick, and copes better with legs that depend on the time. Its plan is
/// one for the proof to beat.
void offer_as_placed(Judge& judge, const Plan& plan, const Budget& budget, bool keep_values) {
  compiler::Options options;
  options.given = keep_values ? &plan : nullptr;
  options.poll = poll_of(budget);
  try {
    PlacedPlan placed(judge.instance(), options, plan);
    if (!placed.usable()) return;
    if (Judged judged = judge.examine(placed.plan()); judged.holds()) judge.offer(std::move(judged));
  } catch (const OutOfTime&) {
    return;
  }
}

}  // namespace

void polish_values(Judge& judge, const Budget& budget) {
  constexpr std::int64_t most_nodes = 1000;
  if (!judge.has_plan() || judge.instance().variables.empty()) return;
  const Plan routes = judge.best()->plan;
  Prover(judge, &routes).run(budget, most_nodes);
}

Judged offer_completed(Judge& judge, const Plan& plan, const Budget& budget) {
  constexpr std::int64_t most_nodes = 1000;
  const Judged given = judge.examine(plan);
  if (given.holds()) judge.offer(given);
  offer_as_placed(judge, plan, budget, false);
  Prover(judge, &plan).run(budget, most_nodes);
  return judge.has_plan() ? *judge.best() : given;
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

namespace {

/// The plan that this gives may have mended the routes and the given values, such as by dropping a repeated visit.
std::optional<Plan> choose_values(const Instance& instance, const Plan& plan) {
  constexpr std::int64_t most_nodes = 20000;
  constexpr double most_seconds = 5;
  Judge judge(instance, {});
  offer_as_placed(judge, plan, {}, true);
  Prover(judge, &plan, true).run({most_seconds, {}}, most_nodes);
  if (judge.has_plan()) return judge.best()->plan;

  compiler::Options options;
  options.purpose = compiler::Options::Purpose::excuse;
  options.given = &plan;
  PlacedPlan lenient(instance, options, plan);
  return lenient.usable() ? std::optional(lenient.plan()) : std::nullopt;
}

}  // namespace

}  // namespace solver

Plan complete(const Instance& instance, const Plan& plan) {
  const std::optional<Plan> chosen = solver::choose_values(instance, plan);
  Plan completed = plan;
  for (int variable = 0; variable < std::ssize(plan.values); ++variable) {
    for (int cell = 0; cell < std::ssize(plan.values[variable]); ++cell) {
      double& value = completed.values[variable][cell];
      if (is_absent(value)) value = chosen ? chosen->values[variable][cell] : instance.variables[variable].low[cell];
    }
  }
  return completed;
}

}  // namespace seqcp
