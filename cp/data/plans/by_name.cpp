#include "cp/data/plans/by_name.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

#include "cp/data/plans/plan_json.hpp"
#include "cp/model/format_value.hpp"
#include "cp/model/suggest.hpp"

namespace seqcp {
namespace {

template <class Declaration>
int declaration_named(const std::vector<Declaration>& declarations, std::string_view name, std::string_view noun) {
  std::vector<std::string> known;
  for (const Declaration& declaration : declarations) {
    if (declaration.name == name) return static_cast<int>(known.size());
    known.push_back(declaration.name);
  }
  throw Error(fmt::format("the model has no {} '{}'{}", noun, name, suggestion(std::string(name), known)));
}

int visit_called(const Instance& instance, int table, std::string_view name, bool rows_only = false) {
  const Table& rows = instance.tables[table];
  if (const auto row = rows.row_by_id.find(name); row != rows.row_by_id.end()) return row->second;
  const auto visit = std::ranges::find(rows.visits, name, &Table::Visit::name);
  if (rows_only || visit == rows.visits.end())
    throw Error(fmt::format("'{}' has no row '{}'", instance.program->tables[table].name, name));
  return static_cast<int>(visit - rows.visits.begin());
}

template <class SomePlan>
auto& route_called(const Instance& instance, SomePlan& plan, int family, std::string_view id) {
  const FamilyDeclaration& declaration = instance.program->families[family];
  if (declaration.index_table < 0 && !id.empty())
    throw Error(fmt::format("'{}' is a single sequence, and takes no id", declaration.name));
  return plan.routes.at(family).at(
      declaration.index_table < 0 ? 0 : visit_called(instance, declaration.index_table, id, true));
}

template <class SomePlan>
auto& cell_called(const Instance& instance, SomePlan& plan, std::string_view name,
                  const std::vector<std::string>& indices) {
  const int variable = declaration_named(instance.program->variables, name, "variable");
  const VariableDeclaration& declaration = instance.program->variables[variable];
  if (indices.size() != declaration.indices.size())
    throw Error(fmt::format("'{}' takes {} indices, not {}", name, declaration.indices.size(), indices.size()));
  int cell = 0;
  for (std::size_t i = 0; i < indices.size(); ++i) {
    const auto [first, size] = instance.variables[variable].dimensions[i];
    const std::string& text = indices[i];
    int index = 0;
    if (declaration.indices[i].over == Generator::Over::table) {
      index = visit_called(instance, declaration.indices[i].ref, text, !declaration.per_visit);
    } else if (const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), index);
               error != std::errc() || end != text.data() + text.size() || index < first || index >= first + size) {
      throw Error(fmt::format("'{}' has no index '{}'", name, text));
    }
    cell = cell * size + index - first;
  }
  return plan.values.at(variable).at(cell);
}

}  // namespace

const std::vector<std::string>& ids_of(const Instance& instance, std::string_view table) {
  return instance.tables[declaration_named(instance.program->tables, table, "table")].ids;
}

int visit_of(const Instance& instance, std::string_view table, std::string_view name) {
  return visit_called(instance, declaration_named(instance.program->tables, table, "table"), name);
}

std::vector<std::string> stops_of(const Instance& instance, const Plan& plan, std::string_view sequence,
                                  std::string_view id) {
  const int family = declaration_named(instance.program->families, sequence, "sequence");
  const Table& table = instance.tables[instance.program->families[family].table];
  std::vector<std::string> names;
  for (const int visit : route_called(instance, plan, family, id)) names.push_back(table.visits.at(visit).name);
  return names;
}

void set_stops(const Instance& instance, Plan& plan, std::string_view sequence, std::string_view id,
               const std::vector<std::string>& stops) {
  const int family = declaration_named(instance.program->families, sequence, "sequence");
  std::vector<int> visits;
  visits.reserve(stops.size());
  for (const std::string& stop : stops)
    visits.push_back(visit_called(instance, instance.program->families[family].table, stop));
  route_called(instance, plan, family, id) = std::move(visits);
}

double value_of(const Instance& instance, const Plan& plan, std::string_view variable,
                const std::vector<std::string>& indices) {
  return cell_called(instance, plan, variable, indices);
}

void set_value(const Instance& instance, Plan& plan, std::string_view variable, const std::vector<std::string>& indices,
               double value) {
  cell_called(instance, plan, variable, indices) = value;
}

std::string to_text(const Instance& instance, const OutputValue& output) {
  return format_value(instance, output.type, output.value);
}

std::string to_json(const Instance& instance, const Plan& plan) {
  nlohmann::ordered_json file{{"format", plan_format}};
  file.update(plan_to_json(instance, plan));
  return file.dump(2, ' ', false, nlohmann::ordered_json::error_handler_t::replace) + '\n';
}

}  // namespace seqcp
