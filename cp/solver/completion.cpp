#include "cp/solver/completion.hpp"

#include "cp/solver/deadline.hpp"
#include "cp/solver/lenient_plan.hpp"
#include "cp/solver/prover.hpp"
#include "cp/solver/solve.hpp"

namespace seqcp {

namespace solver {

void polish_values(Judge& judge, const Budget& budget) {
  constexpr std::int64_t most_nodes = 1000;
  if (!judge.has_plan() || judge.instance().variables.empty()) return;
  const Plan routes = judge.best()->plan;
  Prover(judge, &routes).run(budget, most_nodes);
}

void offer_completed(Judge& judge, const Plan& plan, const Budget& budget) {
  constexpr std::int64_t most_nodes = 1000;
  if (Judged given = judge.examine(plan); given.holds()) judge.offer(std::move(given));
  Prover(judge, &plan).run(budget, most_nodes);
}

}  // namespace solver

Plan complete(const Instance& instance, const Plan& plan) {
  constexpr std::int64_t most_nodes = 20000;
  constexpr double most_seconds = 5;
  solver::Judge judge(instance, {});
  solver::Prover prover(judge, &plan, true);
  prover.run({most_seconds, {}}, most_nodes);
  if (judge.has_plan()) return judge.best()->plan;

  compiler::Options options;
  options.purpose = compiler::Options::Purpose::excuse;
  options.given = &plan;
  solver::LenientPlan lenient(instance, options, plan);
  const Plan chosen = lenient.usable() ? lenient.plan() : instance.empty_plan();
  Plan completed = plan;
  for (int variable = 0; variable < std::ssize(plan.values); ++variable) {
    for (int cell = 0; cell < std::ssize(plan.values[variable]); ++cell) {
      double& value = completed.values[variable][cell];
      if (is_absent(value))
        value = lenient.usable() ? chosen.values[variable][cell] : instance.variables[variable].low[cell];
    }
  }
  return completed;
}

}  // namespace seqcp
