#include "cli/print/print_result.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <deque>
#include <ostream>

#include "cli/print/print_evaluation.hpp"
#include "cli/print/print_variables.hpp"
#include "cli/print/reasons.hpp"
#include "cli/print/schedule.hpp"
#include "cli/print/served_stops.hpp"
#include "cli/print/text_table.hpp"
#include "cp/data/plans/bare_order.hpp"
#include "cp/model/format_value.hpp"

namespace seqcp::cli {
namespace {

/// The row's id, and which of the row's visits it is, unless it is the row's own.
std::string visit_label(const Table& table, int visit, std::string_view role) {
  const int row = table.row_of(visit);
  if (visit == row) return table.ids[row];
  return row == no_row ? fmt::format("({})", role) : fmt::format("{} ({})", table.ids[row], role);
}

/// Reals keep both decimals, so that a column of them lines up, unless all are integers.
std::vector<std::string> column_cells(const Instance& instance, const ScheduleColumn& column,
                                      const std::vector<int>& visits) {
  const auto has_fraction = [&](int visit) {
    return format_number(column.values[visit]).find('.') != std::string::npos;
  };
  const bool is_clock = column.type.clock && instance.calendar.clock;
  const bool decimals =
      column.type.kind == Kind::real && !is_clock && std::any_of(visits.begin(), visits.end(), has_fraction);
  std::vector<std::string> cells;
  for (const int visit : visits) {
    const double value = column.values[visit];
    const bool plain = !decimals || is_absent(value);
    cells.push_back(plain ? format_value(instance, column.type, value)
                          : fmt::format("{:.2f}", std::abs(value) < tolerance ? 0.0 : value));
  }
  return cells;
}

/// `rows` has the first columns, with their headings.
void print_visits(const Instance& instance, std::vector<std::vector<std::string>> rows,
                  const std::vector<ScheduleColumn>& columns, const std::vector<int>& visits, std::ostream& out) {
  const std::string alignment(rows.front().size(), 'l');
  for (const ScheduleColumn& column : columns) {
    auto row = rows.begin();
    row->push_back(column.name);
    for (std::string& cell : column_cells(instance, column, visits)) (++row)->push_back(std::move(cell));
  }
  TextTable table(alignment);
  for (auto& row : rows) table.add(std::move(row));
  table.print(out);
}

void print_route(const Instance& instance, int table, const std::vector<ScheduleColumn>& columns,
                 const std::vector<int>& visits, std::ostream& out) {
  const Table& stops = instance.tables[table];
  const bool named = std::ranges::any_of(visits, [&](int visit) { return !row_title(instance, table, visit).empty(); });
  std::vector<std::vector<std::string>> rows{{"visit", named ? "name" : ""}};
  for (std::size_t position = 0; position < visits.size(); ++position) {
    const int visit = visits[position];
    rows.push_back({visit_label(stops, visit, visit_role(stops, visits, position)), row_title(instance, table, visit)});
  }
  print_visits(instance, std::move(rows), columns, visits, out);
}

/// A bare order is not a route, so it is shown as a table, sorted by the first variable, with the outputs over its
/// rows. Those outputs are removed from `rest`.
void print_bare_order(const Instance& instance, const Plan& plan, int family, Evaluation& rest, std::ostream& out) {
  const Program& program = *instance.program;
  const int table = program.families[family].table;
  const Table& items = instance.tables[table];
  std::vector<ScheduleColumn> columns = schedule_columns(instance, plan, rest, family);
  std::vector<int> visits = plan.routes[family][0];
  if (!columns.empty()) sort_by_values(visits, columns[0].values);
  std::vector<bool> shown(items.visits.size());
  for (const int visit : visits) shown[visit] = true;
  std::deque<std::vector<double>> output_values;
  for (const OutputDeclaration& output : program.outputs) {
    const std::vector<Generator>& indices = output.indices;
    if (indices.size() != 1 || indices[0].over != Generator::Over::table || indices[0].ref != table) continue;
    std::vector<double>& values = output_values.emplace_back(items.visits.size(), absent);
    const auto is_own = [&](const OutputValue& value) { return value.name == output.name; };
    for (const OutputValue& value : rest.outputs) {
      if (is_own(value)) values[items.row_by_id.at(value.row)] = value.value;
    }
    std::erase_if(rest.outputs, [&](const OutputValue& value) {
      return is_own(value) && (is_absent(value.value) || shown[items.row_by_id.at(value.row)]);
    });
    columns.push_back({output.name, output.value.type, values});
  }
  std::vector<std::vector<std::string>> rows{{"id"}};
  for (const int visit : visits) rows.push_back({visit_label(items, visit, items.visits[visit].name)});
  out << fmt::format("{}: {}\n", program.tables[table].name, visits.size());
  print_visits(instance, std::move(rows), columns, visits, out);
  out << '\n';
}

/// Without depots, times or loads, a route is only a group of rows, such as the items in a bin.
bool is_group(const Table& stops, const std::vector<ScheduleColumn>& columns, const std::vector<int>& visits) {
  const auto is_real = [](const ScheduleColumn& column) { return column.type.kind == Kind::real; };
  return stops.row_of(visits.front()) == no_row && stops.row_of(visits.back()) == no_row && !columns.empty() &&
         std::ranges::none_of(columns, is_real);
}

void print_group(const Instance& instance, const Table& items, const std::vector<ScheduleColumn>& columns,
                 const std::vector<int>& visits, std::ostream& out) {
  const std::vector<int> members(visits.begin() + 1, visits.end() - 1);
  std::vector<std::vector<std::string>> rows{{"id"}};
  for (const int visit : members) rows.push_back({visit_label(items, visit, items.visits[visit].name)});
  print_visits(instance, std::move(rows), columns, members, out);
}

void print_family(const Instance& instance, const Result& result, int family, VariablePrinter& variables,
                  std::ostream& out) {
  const Program& program = *instance.program;
  const FamilyDeclaration& declaration = program.families[family];
  const Table& stops = instance.tables[declaration.table];
  std::string plural = "routes";
  const auto columns = schedule_columns(instance, *result.plan, result.evaluation, family);
  const std::vector<int> stop_counts = served_stop_counts(instance, *result.plan, family);
  std::vector<std::string> unused;
  for (int route = 0; route < instance.families[family].routes(); ++route) {
    const std::vector<int> visits = served_visits(instance, *result.plan, family, route);
    if (visits.empty()) {
      unused.push_back(printable(route_name(instance, family, route)));
      continue;
    }
    const std::string name = printable(route_name(instance, family, route));
    if (declaration.index_table >= 0 && is_group(stops, columns, visits)) {
      plural = program.tables[declaration.index_table].name;
      out << fmt::format("{}: {} of the {}\n", name, visits.size() - 2, program.tables[declaration.table].name);
      print_group(instance, stops, columns, visits, out);
    } else {
      out << fmt::format("{}: {}\n", name, count_of(stop_counts[route], "stop"));
      print_route(instance, declaration.table, columns, visits, out);
    }
    variables.print_belongings(declaration.table, visits, out);
    out << '\n';
  }
  constexpr std::size_t most_named = 10;
  if (unused.size() > most_named) {
    out << fmt::format("Unused: {} {}\n\n", unused.size(), plural);
  } else if (!unused.empty()) {
    out << fmt::format("Unused: {}\n\n", fmt::join(unused, ", "));
  }
}

void print_omissions(const Instance& instance, const std::vector<Omission>& omissions, std::ostream& out) {
  if (omissions.empty()) return;
  out << "Left out\n";
  for (const Omission& omission : omissions) {
    out << "  " << printable(omitted_names(instance, omission)) << '\n';
    for (const std::string& line : reason_lines(instance, omission)) out << "    " << printable(line) << '\n';
  }
  out << '\n';
}

void print_plan(const Instance& instance, const Result& result, std::ostream& out) {
  if (!result.solved()) out << "PARTIAL PLAN: the best that was found. It does not meet every rule.\n\n";
  Evaluation rest = result.evaluation;
  VariablePrinter variables(instance, *result.plan);
  for (int family = 0; family < std::ssize(instance.families); ++family) {
    if (is_bare_order(*instance.program, family)) {
      print_bare_order(instance, *result.plan, family, rest, out);
    } else {
      print_family(instance, result, family, variables, out);
    }
  }
  variables.print_rest(out);
  print_outputs(instance, rest, out);
  print_omissions(instance, result.omissions, out);

  std::vector<Violation> violations = result.evaluation.violations;
  if (!result.omissions.empty())
    std::erase_if(violations, [](const Violation& violation) { return violation.unserved; });
  print_violations(violations, out);
  print_terms(result.evaluation, out);
}

void print_conflict(const Result& result, std::ostream& out) {
  if (result.conflict.empty()) return;
  out << "Rules that cannot hold together"
      << (result.conflict_is_minimal ? " (each is needed for the conflict)\n" : "\n");
  for (const std::string& rule : result.conflict) out << "  " << rule << '\n';
  out << '\n';
}

}  // namespace

std::string_view status_meaning(Status status) {
  switch (status) {
    case Status::optimal: return "Every rule holds, and no plan is better.";
    case Status::feasible: return "Every rule holds.";
    case Status::infeasible: return "No plan can meet every rule.";
    case Status::unknown: break;
  }
  return "No plan that meets every rule was found within the limit.";
}

std::string_view status_name(Status status) {
  switch (status) {
    case Status::optimal: return "optimal";
    case Status::feasible: return "feasible";
    case Status::infeasible: return "infeasible";
    case Status::unknown: break;
  }
  return "unknown";
}

void print_result(const Instance& instance, const Result& result, std::ostream& out) {
  if (result.plan) print_plan(instance, result, out);
  print_conflict(result, out);
  out << fmt::format("Status: {}. {}{}\n", status_name(result.status), status_meaning(result.status),
                     result.plan && !result.solved() ? " The plan above is partial." : "");
}

}  // namespace seqcp::cli
