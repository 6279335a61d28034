#include "cp/solver/incumbent.hpp"

#include <algorithm>

#include "cp/compiler/runtime/custom_rule.hpp"

namespace seqcp::solver {

bool EvaluatedPlan::better_than(const EvaluatedPlan& other) const {
  if (broken != other.broken) return broken < other.broken;
  if (unserved != other.unserved) return unserved < other.unserved;
  for (std::size_t level = 0; level < evaluation.costs.size(); ++level) {
    const double saving = other.evaluation.costs[level] - evaluation.costs[level];
    // A proof of a lower priority keeps the higher ones only to within the tolerance.
    const bool last = level + 1 == evaluation.costs.size();
    const double size = std::min(std::abs(evaluation.costs[level]), std::abs(other.evaluation.costs[level]));
    if (std::abs(saving) > (last ? 0.5 * tolerance : 1.25 * tolerance + 2 * rounding_of(size))) return saving > 0;
  }
  return false;
}

bool Incumbent::waived(const Violation& violation) const {
  const auto is_source = [&](const auto& declaration) {
    return declaration.name == violation.rule && declaration.where.source == violation.where.source &&
           declaration.where.line == violation.where.line;
  };
  const Program& program = *instance_.program;
  for (int rule = 0; rule < std::ssize(program.rules); ++rule) {
    if (options_.waivers.waives_rule(rule) && is_source(program.rules[rule])) return true;
  }
  for (int variable = 0; variable < std::ssize(program.variables); ++variable) {
    if (options_.waivers.waives_bound(variable) && is_source(program.variables[variable])) return true;
  }
  return false;
}

EvaluatedPlan Incumbent::evaluate(Plan plan) const {
  EvaluatedPlan evaluated{std::move(plan), {}};
  evaluated.evaluation = evaluate_rules(instance_, evaluated.plan);
  for (const auto& rule : options_.custom_rules) {
    if (!rule->holds(instance_, evaluated.plan))
      evaluated.evaluation.violations.push_back({rule->name(), "", {}, 1, "it does not hold"});
  }
  for (const TermValue& term : evaluated.evaluation.terms) {
    if (std::isinf(term.value) && (term.value < 0) == term.maximize)
      evaluated.evaluation.violations.push_back({term.name, "", {}, 1, "its cost is infinite"});
  }
  for (const Violation& violation : evaluated.evaluation.violations) {
    if (!waived(violation)) ++(violation.unserved ? evaluated.unserved : evaluated.broken);
  }
  return evaluated;
}

bool Incumbent::prefer(EvaluatedPlan evaluated) {
  if (best_ && best_->better_than(evaluated)) return false;
  best_ = std::move(evaluated);
  return true;
}

bool Incumbent::offer(EvaluatedPlan evaluated) {
  if (best_ && !evaluated.better_than(*best_)) return false;
  best_ = std::move(evaluated);
  return true;
}

}  // namespace seqcp::solver
