#include "cli/print/print_variables.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <optional>
#include <ostream>

#include "cli/print/print_evaluation.hpp"
#include "cli/print/text_table.hpp"
#include "cp/model/format_value.hpp"

namespace seqcp::cli {
namespace {

std::optional<int> only_column_of(const TableDeclaration& table, int stops) {
  const auto names_stop = [&](const ColumnDeclaration& column) {
    return column.type.kind == Kind::row && column.type.table == stops;
  };
  if (std::count_if(table.columns.begin(), table.columns.end(), names_stop) != 1) return std::nullopt;
  return static_cast<int>(std::find_if(table.columns.begin(), table.columns.end(), names_stop) - table.columns.begin());
}

std::vector<int> row_variables(const Program& program, int table) {
  std::vector<int> variables;
  for (int i = 0; i < std::ssize(program.variables); ++i) {
    const std::vector<Generator>& indices = program.variables[i].indices;
    const bool over_table = indices.size() == 1 && indices[0].over == Generator::Over::table && indices[0].ref == table;
    if (over_table && !program.variables[i].per_visit) variables.push_back(i);
  }
  return variables;
}

}  // namespace

void VariablePrinter::print_belongings(int stops, const std::vector<int>& visits, std::ostream& out) {
  const Program& program = *instance_.program;
  for (int table = 0; table < std::ssize(program.tables); ++table) {
    const std::optional<int> column = only_column_of(program.tables[table], stops);
    if (!column || row_variables(program, table).empty()) continue;
    const auto [owned, is_new] = rows_by_owner_.try_emplace({table, *column});
    const std::vector<double>& owners = instance_.tables[table].columns[*column].values;
    for (int row = 0; is_new && row < std::ssize(owners); ++row) {
      if (!is_absent(owners[row])) owned->second.emplace(owners[row], row);
    }
    std::vector<int> rows;
    for (const int visit : visits) {
      for (auto [each, end] = owned->second.equal_range(visit); each != end; ++each) rows.push_back(each->second);
    }
    if (!rows.empty()) print_rows(table, rows, out);
  }
}

void VariablePrinter::print_rows(int table, const std::vector<int>& rows, std::ostream& out) {
  const Program& program = *instance_.program;
  const std::vector<int> variables = row_variables(program, table);
  TextTable text("l");
  std::vector<std::string> head{program.tables[table].name};
  for (const int variable : variables) head.push_back(program.variables[variable].name);
  text.add(std::move(head));
  for (const int row : rows) {
    std::vector<std::string> cells{instance_.tables[table].ids[row]};
    for (const int variable : variables) {
      cells.push_back(format_value(instance_, program.variables[variable].type, plan_.values[variable][row]));
      printed_.emplace(variable, row);
    }
    text.add(std::move(cells));
  }
  out << '\n';
  text.print(out);
}

void VariablePrinter::print_rest(std::ostream& out) const {
  TextTable table("l");
  bool any = false;
  for (int i = 0; i < std::ssize(plan_.values); ++i) {
    const VariableDeclaration& variable = instance_.program->variables[i];
    if (variable.per_visit) continue;
    // With several indices, as in a flow, most cells are 0.
    const bool sparse = variable.indices.size() > 1 && variable.type.kind != Kind::real;
    for (int cell = 0; cell < std::ssize(plan_.values[i]); ++cell) {
      if (printed_.contains({i, cell}) || (sparse && plan_.values[i][cell] == 0)) continue;
      const std::string index = fmt::format("{}", fmt::join(cell_indices(instance_, i, cell), ","));
      table.add({indexed(variable.name, index), format_value(instance_, variable.type, plan_.values[i][cell])});
      any = true;
    }
    if (!sparse || std::ranges::count(plan_.values[i], 0) == 0) continue;
    table.add({"any other " + variable.name, format_value(instance_, variable.type, 0)});
    any = true;
  }
  if (!any) return;
  out << "Variables\n";
  table.print(out);
  out << '\n';
}

}  // namespace seqcp::cli
