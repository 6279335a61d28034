// `check_plan` and `complete`.

#include <algorithm>
#include <set>

#include "cp/solver/complete/completion.hpp"
#include "cp/solver/complete/filling.hpp"
#include "cp/solver/exact/prover.hpp"
#include "cp/solver/explain/placed_plan.hpp"
#include "cp/solver/solve.hpp"
#include "propagators/core/tuning.hpp"

namespace seqcp {

namespace solver {
namespace {

std::size_t broken_rows(const PlanCheck& check) {
  std::set<std::pair<std::string, std::string>> rows;
  for (const Violation& violation : check.evaluation.violations) rows.emplace(violation.rule, violation.row);
  return rows.size();
}

/// First solves the rules alone, route by route. The compiled model then lowers the costs, or takes on what is
/// undecided, since it has decoders and propagators for projects and packings.
class PlanChecker {
 public:
  PlanChecker(const Instance& instance, const Plan& plan)
      : instance_(instance), given_(plan), filling_(instance, plan, tuning::completion::check_steps, {}, [] {}) {}

  PlanCheck run() const {
    PlanCheck check = evaluated(filled_);
    if (check.evaluation.holds() ? filling_.has_open_costs() : check.blamed.empty()) return search_compiled(check);
    if (check.blamed.size() == check.evaluation.violations.size()) return check;
    // The plan is broken, but some violations are not proved. Local search may find values that avoid those.
    PlanCheck other = evaluated(breaking_little());
    return other.blamed.size() == other.evaluation.violations.size() && other.blamed.size() <= check.blamed.size()
               ? other
               : check;
  }

 private:
  /// Takes only the open values from `source`, since the compiled model may mend what the plan states.
  PlanCheck evaluated(const Plan& source) const {
    using enum PlanCheck::Verdict;
    PlanCheck check{undecided, given_, {}, {}};
    for (std::size_t variable = 0; variable < given_.values.size(); ++variable) {
      for (std::size_t cell = 0; cell < given_.values[variable].size(); ++cell) {
        double& value = check.plan.values[variable][cell];
        if (is_absent(value)) value = source.values[variable][cell];
        if (is_absent(value)) value = filled_.values[variable][cell];
      }
    }
    check.evaluation = evaluate(instance_, check.plan);
    std::ranges::copy_if(check.evaluation.violations, std::back_inserter(check.blamed),
                         [&](const Violation& violation) { return filling_.is_proved(violation); });
    check.verdict = check.evaluation.holds() ? holds : check.blamed.empty() ? undecided : broken;
    return check;
  }

  PlanCheck search_compiled(const PlanCheck& first) const {
    const std::int64_t most_nodes =
        std::clamp(tuning::completion::check_node_work / (1 + filling_.size()), tuning::completion::fewest_check_nodes,
                   tuning::completion::most_check_nodes);
    Incumbent incumbent(instance_, {});
    if (EvaluatedPlan start = incumbent.evaluate(filled_); start.holds()) incumbent.offer(std::move(start));
    offer_as_placed(incumbent, filled_, &given_, {});
    offer_as_placed(incumbent, given_, &given_, {});
    const Prover::State state = Prover(incumbent, &given_, true).run({}, most_nodes);
    if (incumbent.has_plan()) {
      PlanCheck best = evaluated(incumbent.best()->plan);
      return best.evaluation.holds() ? best : first;
    }
    // A proof treats a plan of infinite cost as infeasible, though it may keep every rule.
    const auto is_infinite = [](const TermValue& term) { return std::isinf(term.value); };
    if (first.evaluation.holds() || state != Prover::State::proved ||
        std::ranges::any_of(first.evaluation.terms, is_infinite))
      return first;
    PlanCheck refuted = evaluated(breaking_little());
    if (PlanCheck other = evaluated(placed_by_route()); broken_rows(other) < broken_rows(refuted))
      refuted = std::move(other);
    refuted.blamed = refuted.evaluation.violations;
    if (!refuted.blamed.empty()) refuted.verdict = PlanCheck::Verdict::broken;
    return refuted;
  }

  /// The routes that can hold keep their values, and so take no blame.
  Plan breaking_little() const {
    const Plan settled = filling_.settled_plan();
    compiler::Options options;
    options.purpose = compiler::Options::Purpose::diagnose;
    options.given = &settled;
    PlacedPlan lenient(instance_, options, settled);
    return lenient.usable() ? lenient.plan() : filled_;
  }

  /// Values for the routes that local search accepts on their own. Unlike a lenient compilation, it lays out their
  /// loads.
  Plan placed_by_route() const {
    int attempts_left = tuning::completion::most_routes_tested;
    compiler::Options options;
    options.given = &given_;
    const Plan empty = instance_.empty_plan();
    Plan accepted = given_;
    for (std::size_t family = 0; family < given_.routes.size(); ++family) {
      for (std::size_t route = 0; route < given_.routes[family].size(); ++route) {
        if (given_.routes[family][route].empty()) continue;
        if (filling_.has_every_rule() || --attempts_left < 0) return filled_;
        Plan alone{empty.routes, given_.values};
        alone.routes[family][route] = given_.routes[family][route];
        if (!PlacedPlan(instance_, options, alone).usable()) accepted.routes[family][route].clear();
      }
    }
    PlacedPlan placed(instance_, options, accepted);
    return placed.usable() ? placed.plan() : filled_;
  }

  const Instance& instance_;
  const Plan& given_;
  completion::Filling filling_;
  Plan filled_ = filling_.plan();
};

}  // namespace
}  // namespace solver

PlanCheck check_plan(const Instance& instance, const Plan& plan) { return solver::PlanChecker(instance, plan).run(); }

Plan complete(const Instance& instance, const Plan& plan) { return check_plan(instance, plan).plan; }

}  // namespace seqcp
