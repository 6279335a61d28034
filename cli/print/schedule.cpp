#include "cli/print/schedule.hpp"

#include <algorithm>

#include "cp/model/format_value.hpp"

namespace seqcp::cli {

std::vector<ScheduleColumn> schedule_columns(const Instance& instance, const Plan& plan, const Evaluation& evaluation,
                                             int family) {
  const Program& program = *instance.program;
  std::vector<ScheduleColumn> columns;
  // Rules have a namespace of their own, and one rule may carry several loads; JSON needs the names distinct.
  const auto add = [&](const std::string& name, const Type& type, const std::vector<double>& values) {
    std::string unique = name;
    const auto is_taken = [&](const ScheduleColumn& column) { return column.name == unique; };
    for (int copy = 2; std::any_of(columns.begin(), columns.end(), is_taken); ++copy) {
      unique = name + "#" + std::to_string(copy);
    }
    columns.push_back({unique, type, values});
  };
  for (const int i : visit_variables(program, family)) {
    add(program.variables[i].name, program.variables[i].type, plan.values[i]);
  }
  for (const int i : carried_loads(instance, family)) add(program.loads[i].name, Type{}, evaluation.loads[i]);
  for (std::size_t i = 0; i < evaluation.quantities.size(); ++i) {
    const QuantityDeclaration& quantity = program.quantities[i];
    if (quantity.family == family) add(quantity.name, quantity.type, evaluation.quantities[i]);
  }
  return columns;
}

std::vector<int> visit_variables(const Program& program, int family) {
  std::vector<int> variables;
  for (int i = 0; i < std::ssize(program.variables); ++i) {
    const VariableDeclaration& variable = program.variables[i];
    if (variable.per_visit && variable.indices[0].ref == program.families[family].table) variables.push_back(i);
  }
  return variables;
}

std::vector<int> carried_loads(const Instance& instance, int family) {
  std::vector<int> loads;
  for (int i = 0; i < std::ssize(instance.loads); ++i) {
    const auto weighs = [](const Load::Item& item) { return item.amount != 0; };
    if (instance.program->loads[i].family == family && std::ranges::any_of(instance.loads[i].items, weighs))
      loads.push_back(i);
  }
  return loads;
}

std::string visit_role(const Table& table, const std::vector<int>& visits, std::size_t position) {
  if (position == 0) return "start";
  if (position + 1 == visits.size()) return "end";
  return table.row_of(visits[position]) == visits[position] ? "" : table.visits[visits[position]].name;
}

std::string row_title(const Instance& instance, int table, int visit) {
  const std::vector<ColumnDeclaration>& columns = instance.program->tables[table].columns;
  const auto column = std::ranges::find(columns, "name", &ColumnDeclaration::name);
  if (column == columns.end() || column->type.kind != Kind::text) return "";
  return format_value(instance, column->type,
                      instance.tables[table].cell(static_cast<int>(column - columns.begin()), visit));
}

std::string route_label(const Instance& instance, int family, int route) {
  const int vehicles = instance.program->families[family].index_table;
  return vehicles < 0 || instance.families.size() > 1 ? route_name(instance, family, route)
                                                      : instance.tables[vehicles].ids[route];
}

std::vector<int> served_visits(const Instance& instance, const Plan& plan, int family, int route) {
  const std::vector<int>& stops = plan.routes[family][route];
  if (stops.empty()) return {};
  std::vector<int> visits{instance.families[family].starts[route]};
  visits.insert(visits.end(), stops.begin(), stops.end());
  visits.push_back(instance.families[family].ends[route]);
  return visits;
}

}  // namespace seqcp::cli
