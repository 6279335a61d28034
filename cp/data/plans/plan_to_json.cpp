#include <charconv>
#include <set>

#include "cp/data/plans/plan_json.hpp"
#include "cp/data/tables/clock.hpp"
#include "cp/model/format_value.hpp"

namespace seqcp {
namespace {

using Json = nlohmann::ordered_json;

/// Integers up to here are exact in any JSON reader's doubles.
constexpr std::int64_t largest_exact = std::int64_t{1} << 53;

/// An id that is a plain integer is written as a number.
Json id_to_json(const std::string& id) {
  std::int64_t number = 0;
  std::from_chars(id.data(), id.data() + id.size(), number);
  if (std::to_string(number) == id && number > -largest_exact && number < largest_exact) return number;
  return id;
}

Json value_to_json(const Type& type, double value) {
  if (is_absent(value)) return nullptr;
  if (std::isinf(value)) return format_number(value);
  if (type.kind == Kind::boolean && (value == 0 || value == 1)) return value == 1;
  if (value == std::round(value) && std::abs(value) < static_cast<double>(largest_exact)) {
    return static_cast<std::int64_t>(value);
  }
  return value;
}

Json routes_to_json(const Instance& instance, const Plan& plan, int family) {
  const Table& table = instance.tables[instance.program->families[family].table];
  Json routes = Json::array();
  for (const std::vector<int>& visits : plan.routes[family]) {
    Json& route = routes.emplace_back(Json::array());
    for (const int visit : visits) route.push_back(id_to_json(table.visits[visit].name));
  }
  return routes;
}

/// The cells that share their first `depth` indices; `block` numbers these.
Json cells_to_json(const Instance& instance, const Plan& plan, int variable, std::size_t depth, int block) {
  const VariableDeclaration& declaration = instance.program->variables[variable];
  if (depth == declaration.indices.size()) return value_to_json(declaration.type, plan.values[variable][block]);
  const int size = declaration.per_visit ? instance.tables[declaration.indices[0].ref].rows()
                                         : instance.variables[variable].dimensions[depth].size;
  Json cells = Json::array();
  for (int i = 0; i < size; ++i) cells.push_back(cells_to_json(instance, plan, variable, depth + 1, block * size + i));
  return cells;
}

Json visit_values_to_json(const Instance& instance, const Plan& plan) {
  Json all = Json::object();
  for (std::size_t variable = 0; variable < instance.variables.size(); ++variable) {
    const VariableDeclaration& declaration = instance.program->variables[variable];
    if (!declaration.per_visit) continue;
    const Table& table = instance.tables[declaration.indices[0].ref];
    Json::object_t values;
    for (std::size_t visit = table.ids.size(); visit < table.visits.size(); ++visit) {
      const double value = plan.values[variable][visit];
      // Appended without the search for a repeated key, which is quadratic.
      if (!is_absent(value)) values.emplace_back(table.visits[visit].name, value_to_json(declaration.type, value));
    }
    all[declaration.name] = std::move(values);
  }
  return all;
}

Json ids_to_json(const Instance& instance) {
  const Program& program = *instance.program;
  std::set<int> tables;
  for (const FamilyDeclaration& family : program.families) {
    if (family.index_table >= 0) tables.insert(family.index_table);
  }
  for (const VariableDeclaration& variable : program.variables) {
    for (const Generator& index : variable.indices) {
      if (index.over == Generator::Over::table) tables.insert(index.ref);
    }
  }
  Json all = Json::object();
  for (const int table : tables) {
    Json& ids = all[program.tables[table].name] = Json::array();
    for (const std::string& id : instance.tables[table].ids) ids.push_back(id_to_json(id));
  }
  return all;
}

}  // namespace

Json variables_to_json(const Instance& instance, const Plan& plan) {
  const Program& program = *instance.program;
  Json variables = Json::object();
  for (int family = 0; family < std::ssize(program.families); ++family) {
    variables[program.families[family].name] = routes_to_json(instance, plan, family);
  }
  for (int variable = 0; variable < std::ssize(program.variables); ++variable) {
    variables[program.variables[variable].name] = cells_to_json(instance, plan, variable, 0, 0);
  }
  return variables;
}

Json plan_to_json(const Instance& instance, const Plan& plan) {
  Json keys;
  keys["variables"] = variables_to_json(instance, plan);
  keys["visit_values"] = visit_values_to_json(instance, plan);
  keys["ids"] = ids_to_json(instance);
  if (instance.calendar.first_day) keys["first_day"] = format_date(*instance.calendar.first_day);
  return keys;
}

}  // namespace seqcp
