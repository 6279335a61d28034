#include <fmt/format.h>

#include "cp/evaluator/checks.hpp"
#include "cp/evaluator/explain.hpp"
#include "cp/model/format_value.hpp"

namespace seqcp::evaluator {
namespace {

Violation stray_violation(const Instance& instance, const PlanView& view, const PlanView::Stray& stray) {
  const FamilyDeclaration& family = instance.program->families[stray.family];
  const std::vector<Table::Visit>& visits = instance.tables[family.table].visits;
  const std::string route = route_name(instance, stray.family, stray.route);
  if (stray.visit < 0 || stray.visit >= std::ssize(visits)) {
    return {family.name, "", family.where, 1,
            fmt::format("{} has visit number {}, which does not exist", route, stray.visit)};
  }
  const Table::Visit& visit = visits[stray.visit];
  Violation violation{family.name, "visit = " + visit.name, family.where, 1, ""};
  const int first_route = view.place(stray.family, stray.visit).route;
  if (!visit.stop) {
    violation.detail = fmt::format("{} is on {}, but is not a stop that a route may take", visit.name, route);
  } else if (first_route == stray.route) {
    violation.detail = fmt::format("{} is twice on {}", visit.name, route);
  } else {
    violation.detail =
        fmt::format("{} is on both {} and {}", visit.name, route_name(instance, stray.family, first_route), route);
  }
  return violation;
}

std::optional<Breach> value_breach(const Instance& instance, const Type& type, double value, double low, double high) {
  if (is_absent(value)) return Breach{1, "the plan gives it no value"};
  if (!at_most(low, value)) {
    const auto [value_text, bound_text] = format_apart(instance, type, value, low);
    return Breach{low - value, fmt::format("{} is below the low bound {}", value_text, bound_text)};
  }
  if (!at_most(value, high)) {
    const auto [value_text, bound_text] = format_apart(instance, type, value, high);
    return Breach{value - high, fmt::format("{} is above the high bound {}", value_text, bound_text)};
  }
  if (std::isinf(value)) return Breach{1, "its value is not finite"};
  if (type.kind != Kind::real && !nearly_equal(value, std::round(value))) {
    return Breach{std::abs(value - std::round(value)), format_number(value, 6) + " is not an integer"};
  }
  return std::nullopt;
}

void check_variable(const Instance& instance, const PlanView& view, int variable, std::vector<Violation>& violations) {
  const VariableDeclaration& declaration = instance.program->variables[variable];
  const Variable& bounds = instance.variables[variable];
  const std::vector<double>& values = view.plan().values[variable];
  for (int cell = 0; cell < std::ssize(values); ++cell) {
    if (declaration.per_visit && !view.served_in_table(declaration.indices[0].ref, cell)) continue;
    const std::optional<Breach> breach =
        value_breach(instance, declaration.type, values[cell], bounds.low[cell], bounds.high[cell]);
    if (!breach) continue;
    std::vector<std::string> row = cell_indices(instance, variable, cell);
    for (std::size_t i = 0; i < row.size(); ++i) row[i] = fmt::format("{} = {}", declaration.indices[i].name, row[i]);
    violations.push_back(
        {declaration.name, fmt::format("{}", fmt::join(row, ", ")), declaration.where, breach->amount, breach->detail});
  }
}

}  // namespace

void check_form(const Instance& instance, const PlanView& view, std::vector<Violation>& violations) {
  for (const PlanView::Stray& stray : view.strays()) violations.push_back(stray_violation(instance, view, stray));
  for (int variable = 0; variable < std::ssize(instance.variables); ++variable) {
    check_variable(instance, view, variable, violations);
  }
}

}  // namespace seqcp::evaluator
