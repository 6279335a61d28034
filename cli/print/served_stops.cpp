#include "cli/print/served_stops.hpp"

#include <algorithm>
#include <set>

#include "cp/model/term_walk.hpp"

namespace seqcp::cli {
namespace {

/// The expression that a condition requires to be positive, as in `count(...) == 1`, `count(...) >= n` or `any(...)`;
/// or null.
const Term* required_positive(const Term& condition) {
  const auto is_amount = [](const Term& term) {
    return !term.decided && !(term.op == Op::constant && term.value == 0);
  };
  if (condition.op == Op::any || condition.op == Op::served) return &condition;
  if (condition.op != Op::equal && condition.op != Op::less_equal) return nullptr;
  if (is_amount(condition.args[0])) return &condition.args[1];
  return condition.op == Op::equal && is_amount(condition.args[1]) ? &condition.args.front() : nullptr;
}

/// The `visits` declarations of which a rule requires some to be served.
std::set<int> demanded_declarations(const Program& program) {
  std::set<int> declarations;
  for (const RuleDeclaration& rule : program.rules) {
    const Term* part = required_positive(rule.condition);
    if (part == nullptr) continue;
    walk(*part, [&](const Term& term) {
      if (term.op == Op::served && term.args[0].op == Op::visit) declarations.insert(term.args[0].ref);
    });
  }
  return declarations;
}

/// Whether the visits are indexed only by vehicles, as reloads and breaks are, and so belong to no customer.
bool belongs_to_vehicles(const VisitsDeclaration& declaration, const FamilyDeclaration& family) {
  const auto is_vehicle = [&](const Generator& index) {
    return index.over == Generator::Over::table && index.ref == family.index_table;
  };
  const auto is_vehicle_or_copy = [&](const Generator& index) {
    return is_vehicle(index) || index.over == Generator::Over::range;
  };
  return std::ranges::any_of(declaration.indices, is_vehicle) &&
         std::ranges::all_of(declaration.indices, is_vehicle_or_copy);
}

}  // namespace

std::vector<int> served_stop_counts(const Instance& instance, const Plan& plan, int family) {
  const Program& program = *instance.program;
  const Table& stops = instance.tables[program.families[family].table];
  const std::vector<std::vector<int>>& routes = plan.routes[family];
  const auto is_optional = [&](int visit) {
    return stops.visits[visit].declaration >= 0 && stops.visits[visit].optional;
  };
  const bool only_optional = std::ranges::all_of(
      routes, [&](const std::vector<int>& route) { return std::ranges::all_of(route, is_optional); });
  const std::set<int> demanded = demanded_declarations(program);
  std::set<int> depots;
  for (const auto* ends : {&instance.families[family].starts, &instance.families[family].ends}) {
    for (const int visit : *ends) depots.insert(stops.row_of(visit));
  }
  const auto counts = [&](int visit) {
    const int declaration = stops.visits[visit].declaration;
    if (declaration < 0) return true;
    if (belongs_to_vehicles(program.visits[declaration], program.families[family])) return false;
    if (!is_optional(visit)) return true;
    return (only_optional || demanded.contains(declaration)) && !depots.contains(stops.row_of(visit));
  };
  std::vector<int> totals;
  totals.reserve(routes.size());
  for (const std::vector<int>& route : routes) totals.push_back(static_cast<int>(std::ranges::count_if(route, counts)));
  return totals;
}

}  // namespace seqcp::cli
