#include "cp/solver/explain/conflict.hpp"

#include <algorithm>

#include "cp/compiler/runtime/custom_rule.hpp"
#include "cp/solver/deadline.hpp"
#include "cp/solver/exact/prover.hpp"
#include "cp/solver/local/local_search.hpp"
#include "propagators/core/tuning.hpp"

namespace seqcp::solver {

namespace {

enum class Answer : std::uint8_t { no_plan, has_plan, unknown };

Answer ask(const Instance& instance, const compiler::Options& options, const Budget& budget) {
  Incumbent incumbent(instance, options);
  Prover prover(incumbent);
  Prover::State state = prover.run(budget, 1);
  try {
    if (state == Prover::State::searching) {
      LocalSearch local_search(incumbent, budget, 1, nullptr);
      const Budget short_search{budget.time_limit, tuning::solve::conflict_moves, budget.started};
      while (!incumbent.has_plan() &&
             local_search.run(short_search, local_search.counts().moves + tuning::solve::conflict_turn)) {
      }
    }
  } catch (const OutOfTime&) {
    return Answer::unknown;
  }
  while (!incumbent.has_plan() && state == Prover::State::searching && prover.nodes() < tuning::solve::conflict_nodes &&
         !budget.out_of_time()) {
    state = prover.run(budget, tuning::solve::conflict_turn);
  }
  return incumbent.has_plan() ? Answer::has_plan : state == Prover::State::proved ? Answer::no_plan : Answer::unknown;
}

}  // namespace

Conflict find_conflict(const Incumbent& incumbent, const Budget& budget) {
  const Instance& instance = incumbent.instance();
  const Program& program = *instance.program;
  compiler::Options options = incumbent.options();
  options.waivers = {std::vector<bool>(program.rules.size()), std::vector<bool>(program.variables.size())};
  Conflict conflict;
  auto questions_left =
      static_cast<double>(program.rules.size() + program.variables.size() + options.custom_rules.size());
  const auto is_needed = [&](const std::string& name) {
    // One hard question must not take the time of all the others.
    Budget share = budget;
    if (share.time_limit)
      share.time_limit =
          budget.elapsed() + (*budget.time_limit - budget.elapsed()) / std::max(1.0, questions_left-- / 2);
    const Answer answer = ask(instance, options, share);
    conflict.minimal = conflict.minimal && answer != Answer::unknown;
    if (answer != Answer::no_plan) conflict.rules.push_back(name);
    return answer != Answer::no_plan;
  };

  // Later rules are dropped first, since a model's first rules are its most basic and make the better explanation.
  for (int index = static_cast<int>(options.custom_rules.size()) - 1; index >= 0; --index) {
    const auto rule = options.custom_rules[index];
    options.custom_rules.erase(options.custom_rules.begin() + index);
    if (is_needed(rule->name())) options.custom_rules.push_back(rule);
  }
  for (int rule = static_cast<int>(program.rules.size()) - 1; rule >= 0; --rule) {
    options.waivers.rules[rule] = true;
    options.waivers.rules[rule] = !is_needed(program.rules[rule].name);
  }
  for (int variable = static_cast<int>(program.variables.size()) - 1; variable >= 0; --variable) {
    const auto is_finite = [](double high) { return std::isfinite(high); };
    if (program.variables[variable].type.kind != Kind::real ||
        std::ranges::none_of(instance.variables[variable].high, is_finite))
      continue;
    options.waivers.bounds[variable] = true;
    options.waivers.bounds[variable] = !is_needed("the bounds of " + program.variables[variable].name);
  }
  std::ranges::reverse(conflict.rules);
  return conflict;
}

}  // namespace seqcp::solver
