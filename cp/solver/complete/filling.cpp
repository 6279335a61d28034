#include "cp/solver/complete/filling.hpp"

#include <algorithm>

namespace seqcp::solver::completion {

Filling::Filling(const Instance& instance, Plan plan, std::int64_t steps, const Budget& budget,
                 const std::function<void()>& poll)
    : program_(*instance.program),
      given_(std::move(plan)),
      problem_(problem_of(instance, given_, poll)),
      solution_(solve_by_groups(problem_, steps, budget)) {
  for (const int index : solution_.blamed)
    blamed_rows_.emplace(problem_.conditions[index].rule, problem_.conditions[index].row);
  for (const int index : solution_.unsure) {
    if (const int variable = problem_.conditions[index].variable; variable >= 0)
      unsure_variables_.insert(program_.variables[variable].name);
  }
}

Plan Filling::filled(bool only_settled) const {
  Plan plan = given_;
  for (std::size_t variable = 0; variable < plan.values.size(); ++variable) {
    for (std::size_t cell = 0; cell < plan.values[variable].size(); ++cell) {
      const Id node = problem_.cells[variable][cell];
      if (node >= 0 && (!only_settled || solution_.settled[node])) plan.values[variable][cell] = solution_.values[node];
    }
  }
  return plan;
}

bool Filling::is_proved(const Violation& violation) const {
  const auto is_source = [&](const RuleDeclaration& rule) {
    return rule.name == violation.rule && rule.where.line == violation.where.line;
  };
  const auto rule = static_cast<int>(std::ranges::find_if(program_.rules, is_source) - program_.rules.begin());
  if (rule == std::ssize(program_.rules)) return !unsure_variables_.contains(violation.rule);
  if (!problem_.open_rules[rule]) return true;
  // A constraint may append to its rule's row name, so each prefix is tried.
  for (std::string row = violation.row; !blamed_rows_.contains({rule, row});) {
    if (row.empty()) return false;
    const std::size_t comma = row.rfind(", ");
    row.resize(comma == std::string::npos ? 0 : comma);
  }
  return true;
}

}  // namespace seqcp::solver::completion
