#include "cli/export/plan_csv.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "cli/export/places.hpp"
#include "cli/print/reasons.hpp"
#include "cli/print/schedule.hpp"
#include "cp/data/plans/bare_order.hpp"
#include "cp/evaluator/timeline.hpp"
#include "cp/model/format_value.hpp"

namespace seqcp::cli {
namespace {

/// Rows of named cells. A column appears once a row has it.
class Sheet {
 public:
  Sheet(const Instance& instance, char separator) : instance_(instance), separator_(separator) {}

  void add_column(const std::string& name) {
    if (positions_.try_emplace(name, names_.size()).second) names_.push_back(quoted(name));
  }
  void begin_row() { rows_.emplace_back(); }
  void put_text(const std::string& column, const std::string& text) { cell(column) = quoted(text); }
  void put_number(const std::string& column, double value, int decimals = 2) {
    std::string& text = cell(column);
    text = is_absent(value) ? "" : format_number(value, decimals);
    if (separator_ == ';') std::ranges::replace(text, '.', ',');
  }
  void put(const std::string& column, const Type& type, double value) {
    const bool is_number =
        type.kind == Kind::integer || (type.kind == Kind::real && !(type.clock && instance_.calendar.clock));
    if (is_number || is_absent(value)) return put_number(column, value);
    put_text(column, format_value(instance_, type, value));
  }

  /// Without the byte-order mark, Excel would take it for the local code page.
  std::string text() && {
    const std::string separator(1, separator_);
    std::string all = fmt::format("\xEF\xBB\xBF{}\r\n", fmt::join(names_, separator));
    for (std::vector<std::string>& row : rows_) {
      row.resize(names_.size());
      all += fmt::format("{}\r\n", fmt::join(row, separator));
    }
    return all;
  }

 private:
  /// A spreadsheet would run a text that begins like a formula, so that gets an apostrophe.
  static std::string quoted(const std::string& text) {
    const std::size_t first = text.find_first_not_of(" \t\r\n");
    const bool is_formula = first != std::string::npos && text.find_first_of("=+-@") == first;
    std::string cell = is_formula ? "'" : "";
    for (const char letter : text) cell.append(letter == '"' ? 2 : 1, letter);
    return text.find_first_of(",;\"\t\r\n") == std::string::npos ? cell : '"' + cell + '"';
  }

  std::string& cell(const std::string& column) {
    add_column(column);
    rows_.back().resize(names_.size());
    return rows_.back()[positions_.at(column)];
  }

  const Instance& instance_;
  char separator_;
  std::vector<std::string> names_;  // as written to the file
  std::map<std::string, std::size_t> positions_;
  std::vector<std::vector<std::string>> rows_;
};

/// A model's own names may be those of the fixed columns.
std::string own_column(const std::string& name) {
  constexpr std::array fixed{"route", "position", "id", "visit", "name", "arrival", "wait", "lat", "lon", "note"};
  return std::ranges::count(fixed, name) > 0 ? name + "#2" : name;
}

class FamilyRows {
 public:
  FamilyRows(const Instance& instance, const Result& result, int family, Sheet& sheet)
      : instance_(instance),
        result_(result),
        family_(family),
        table_(instance.program->families[family].table),
        sheet_(sheet),
        columns_(schedule_columns(instance, *result.plan, result.evaluation, family)),
        timeline_(timeline_of(instance, *result.plan, family)),
        places_(places_of(instance, table_)) {}

  void add_served() {
    const Program& program = *instance_.program;
    if (is_bare_order(program, family_)) {
      std::vector<int> visits = result_.plan->routes[family_][0];
      if (!columns_.empty()) sort_by_values(visits, columns_[0].values);
      for (const int visit : visits) add_visit(visit, "");
      return;
    }
    for (int route = 0; route < instance_.families[family_].routes(); ++route) {
      const std::vector<int> visits = served_visits(instance_, *result_.plan, family_, route);
      for (std::size_t position = 0; position < visits.size(); ++position) {
        if (instance_.tables[table_].row_of(visits[position]) == no_row) continue;
        add_visit(visits[position], visit_role(instance_.tables[table_], visits, position));
        sheet_.put_text("route", route_label(instance_, family_, route));
        sheet_.put_number("position", static_cast<double>(position));
      }
    }
  }

  void add_left_out(const Omission& omission) {
    for (const int visit : omission.visits) {
      const Table& stops = instance_.tables[table_];
      add_visit(visit, stops.row_of(visit) == visit ? "" : stops.visits[visit].name);
      const std::vector<std::string> lines = reason_lines(instance_, omission);
      const auto shown = std::span(lines).first(std::min<std::size_t>(lines.size(), 5));
      sheet_.put_text("note", fmt::format("Left out. {}", fmt::join(shown, ". ")));
    }
  }

 private:
  void add_visit(int visit, const std::string& role) {
    const int row = instance_.tables[table_].row_of(visit);
    sheet_.begin_row();
    sheet_.put_text("id", instance_.tables[table_].ids[row]);
    if (const std::string name = row_title(instance_, table_, visit); !name.empty()) sheet_.put_text("name", name);
    if (!role.empty()) sheet_.put_text("visit", role);
    if (timeline_) {
      const double arrival = timeline_->arrival[visit];
      sheet_.put("arrival", instance_.program->variables[timeline_->variable].type, arrival);
      sheet_.put_number("wait", result_.plan->values[timeline_->variable][visit] - arrival);
    }
    for (const ScheduleColumn& column : columns_)
      sheet_.put(own_column(column.name), column.type, column.values[visit]);
    if (places_ && places_->on_globe) {
      sheet_.put_number("lat", places_->points[row][0], 7);
      sheet_.put_number("lon", places_->points[row][1], 7);
    }
  }

  const Instance& instance_;
  const Result& result_;
  int family_;
  int table_;
  Sheet& sheet_;
  std::vector<ScheduleColumn> columns_;
  std::optional<Timeline> timeline_;
  std::optional<Coordinates> places_;
};

/// Without a sequence there are no visits, so each value gets a row.
void add_variables(const Instance& instance, const Plan& plan, Sheet& sheet) {
  for (int variable = 0; variable < std::ssize(plan.values); ++variable) {
    const VariableDeclaration& declaration = instance.program->variables[variable];
    for (int cell = 0; cell < std::ssize(plan.values[variable]); ++cell) {
      sheet.begin_row();
      sheet.put_text("id", fmt::format("{}", fmt::join(cell_indices(instance, variable, cell), ",")));
      sheet.put_text("variable", declaration.name);
      sheet.put("value", declaration.type, plan.values[variable][cell]);
    }
  }
}

}  // namespace

std::string plan_csv(const Instance& instance, const Result& result, char separator) {
  Sheet sheet(instance, separator);
  for (int family = 0; family < std::ssize(instance.families); ++family) {
    if (is_bare_order(*instance.program, family)) continue;
    for (const char* column : {"route", "position", "id", "visit"}) sheet.add_column(column);
  }
  sheet.add_column("id");
  if (instance.families.empty()) add_variables(instance, *result.plan, sheet);
  for (int family = 0; family < std::ssize(instance.families); ++family) {
    FamilyRows rows(instance, result, family, sheet);
    rows.add_served();
    for (const Omission& omission : result.omissions) {
      if (omission.family == family) rows.add_left_out(omission);
    }
  }
  return std::move(sheet).text();
}

}  // namespace seqcp::cli
