#include "cp/data/bind/doubtful_times.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "cp/data/tables/cell_text.hpp"
#include "cp/model/term_walk.hpp"

namespace seqcp::binding {
namespace {

/// `8.30` or `0830`
bool looks_like_clock(std::string_view text) {
  const bool dotted = text.size() >= 4 && text.size() <= 5 && text.find_first_of(".,") == text.size() - 3;
  if (!dotted && !(text.size() == 4 && text.front() == '0')) return false;
  const std::string_view hours = text.substr(0, text.size() - (dotted ? 3 : 2));
  return parse_number(hours).value_or(99) <= 24 && parse_number(text.substr(text.size() - 2)).value_or(99) < 60;
}

/// `830` or `1700`, from 4:00 on.
bool looks_like_hhmm(double number) { return number >= 400 && number <= 2400 && std::fmod(number, 100) < 60; }

/// The `time` columns that bound a time of the plan. Any other may hold durations.
struct TimeBounds {
  using Columns = std::set<std::pair<int, int>>;
  Columns earliest;
  Columns latest;

  explicit TimeBounds(const Program& program) {
    for (const VariableDeclaration& variable : program.variables) {
      note(variable.low, earliest);
      note(variable.high, latest);
    }
    const auto is_plan_time = [](const Term& term) { return term.decided && term.op != Op::subtract; };
    walk_all_but_matrices(program, [&](const Term& term) {
      if (term.op == Op::less || term.op == Op::less_equal) {
        if (is_plan_time(term.args[0])) note(term.args[1], latest);
        // `time > due` tests for lateness.
        if (is_plan_time(term.args[1])) note(term.args[0], term.op == Op::less ? latest : earliest);
      }
      if (term.op == Op::greatest || term.op == Op::equal) {
        if (is_plan_time(term.args[0])) note(term.args[1], earliest);
        if (is_plan_time(term.args[1])) note(term.args[0], earliest);
      }
      if (term.op == Op::greatest) {
        for (const Term& excess : term.args) {
          if (excess.op != Op::subtract) continue;
          if (is_plan_time(excess.args[0])) note(excess.args[1], latest);
          if (is_plan_time(excess.args[1])) note(excess.args[0], earliest);
        }
      }
    });
  }

  static void note(const Term& bound, Columns& columns) {
    if (bound.op == Op::column && bound.type.clock) columns.emplace(bound.ref, bound.ref2);
    if (bound.decided && bound.op != Op::choose) return;
    for (const Term& part : bound.args) note(part, columns);
  }
};

/// A written time, other than the number 0 or `inf`.
struct TimeCell {
  const MergedTable::Entry* entry = nullptr;
  const std::string* column = nullptr;
  const Moment* moment = nullptr;  // null for a number
  double minutes = 0;
  bool is_bound = false;
  bool is_deadline = false;

  std::string text() const { return cell_text(*entry->cell); }
  std::string warning(const std::string& doubt) const {
    return placed(place_of(*entry->file, entry->file_row),
                  fmt::format("in column '{}', '{}' {}", *column, text(), doubt));
  }
};
using TimeCells = std::vector<TimeCell>;

double minutes_in(const MergedTable::Entry& entry) {
  try {
    const double number = entry.style.read(trim(cell_text(*entry.cell))).value_or(0);
    return std::isfinite(number) ? number : 0;
  } catch (const BadCell&) {
    return 0;  // `CellReader` reports it
  }
}

/// Column after column.
TimeCells time_cells(const TableDeclaration& declaration, int index, const MergedTable& table, const TimeReader& times,
                     const TimeBounds& bounds) {
  TimeCells cells;
  for (int column = 0; column < std::ssize(table.columns); ++column) {
    if (!declaration.columns[column].type.clock) continue;
    const bool is_deadline = bounds.latest.contains({index, column});
    const bool is_bound = is_deadline || bounds.earliest.contains({index, column});
    for (const MergedTable::Entry& entry : table.columns[column]) {
      if (entry.cell == nullptr || entry.file->benchmark) continue;
      const Moment* moment = times.moment_of(*entry.cell);
      const double minutes = moment != nullptr ? moment->minutes : minutes_in(entry);
      if (moment != nullptr || minutes != 0)
        cells.push_back({&entry, &declaration.columns[column].name, moment, minutes, is_bound, is_deadline});
    }
  }
  return cells;
}

/// Numbers among a column's times of day, or a column of numbers such as `8.30`.
bool warn_of_stray_numbers(const TimeCells& cells, std::vector<std::string>& warnings) {
  const std::size_t before = warnings.size();
  const auto is_number = [](const TimeCell& cell) { return cell.moment == nullptr; };
  const auto is_like_clock = [](const TimeCell& cell) { return looks_like_clock(cell.text()); };
  for (auto first = cells.begin(), last = first; first != cells.end(); first = last) {
    last = std::find_if(first, cells.end(), [&](const TimeCell& cell) { return cell.column != first->column; });
    const auto number = std::find_if(first, last, is_number);
    if (number != last && (!std::all_of(first, last, is_number) || std::all_of(first, last, is_like_clock)))
      warnings.push_back(number->warning("is read as minutes; a time of day is written 8:30"));
  }
  return warnings.size() > before;
}

/// Windows such as 9 to 17, or 900 to 1700.
void warn_of_hours(const TimeCells& cells, bool has_clock_times, std::vector<std::string>& warnings) {
  TimeCells numbers;
  std::ranges::copy_if(cells, std::back_inserter(numbers),
                       [](const TimeCell& cell) { return cell.moment == nullptr && cell.is_bound; });
  const auto is_hour = [](const TimeCell& cell) { return cell.minutes > 0 && cell.minutes <= 24; };
  const auto is_hhmm = [](const TimeCell& cell) { return looks_like_hhmm(cell.minutes); };
  const auto is_odd_as_minutes = [](const TimeCell& cell) {
    return cell.minutes > minutes_a_day || cell.text().starts_with('0');
  };
  // Small release times are usual in a schedule that counts from 0.
  const auto is_telling = [&](const TimeCell& cell) {
    return cell.is_deadline || has_clock_times || cell.minutes >= 5;
  };
  if ((std::ranges::all_of(numbers, is_hour) && std::ranges::any_of(numbers, is_telling)) ||
      (std::ranges::all_of(numbers, is_hhmm) && std::ranges::any_of(numbers, is_odd_as_minutes))) {
    const TimeCell& cell = numbers.front();
    warnings.push_back(
        cell.warning(fmt::format("is read as minutes after midnight, which is {}{}",
                                 format_time({.clock = true, .first_day = {}}, cell.minutes), hours_advice)));
  }
}

void warn_of_bare_dates(const TimeCells& cells, std::vector<std::string>& warnings) {
  const std::string* warned_column = nullptr;
  for (const TimeCell& cell : cells) {
    if (!cell.is_deadline || cell.moment == nullptr || !cell.moment->date_only || cell.column == warned_column)
      continue;
    warned_column = cell.column;
    warnings.push_back(cell.warning(
        fmt::format("is a date alone, so it is the midnight that starts that day; for the whole day, write {} 23:59",
                    format_date(*cell.moment->day))));
  }
}

/// A deadline at midnight still belongs to the day before.
bool is_after_day(const TimeCell& cell, int day) {
  if (cell.moment == nullptr || !cell.moment->day) return false;
  return *cell.moment->day - (cell.is_deadline && cell.minutes == 0 ? 1 : 0) > day;
}

void warn_of_missing_dates(const TimeCells& cells, int first_day, std::vector<std::string>& warnings) {
  const auto undated = std::ranges::find_if(cells, [](const TimeCell& cell) {
    const bool has_date = cell.moment != nullptr && cell.moment->day;
    return cell.is_bound && !has_date && cell.minutes > 0 && cell.minutes <= minutes_a_day;
  });
  if (undated == cells.end()) return;
  warnings.push_back(undated->warning(
      fmt::format("has no date, so it holds only on the first day, {}, and not on each of the data's days; "
                  "write the date before the time",
                  format_date(first_day))));
}

}  // namespace

void warn_of_doubtful_times(const Program& program, const std::vector<MergedTable>& tables, const TimeReader& times,
                            std::vector<std::string>& warnings) {
  const TimeBounds bounds(program);
  const std::optional<int> first_day = times.calendar().first_day;
  std::vector<TimeCells> cells_by_table;
  bool several_days = false;
  for (int table = 0; table < std::ssize(tables); ++table) {
    for (const TimeCell& cell :
         cells_by_table.emplace_back(time_cells(program.tables[table], table, tables[table], times, bounds)))
      several_days = several_days || (first_day && is_after_day(cell, *first_day));
  }
  for (const TimeCells& cells : cells_by_table) {
    if (!warn_of_stray_numbers(cells, warnings)) warn_of_hours(cells, times.calendar().clock, warnings);
    warn_of_bare_dates(cells, warnings);
    if (several_days) warn_of_missing_dates(cells, *first_day, warnings);
  }
}

}  // namespace seqcp::binding
