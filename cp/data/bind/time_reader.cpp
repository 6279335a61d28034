#include "cp/data/bind/time_reader.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <set>

#include "cp/data/tables/cell_text.hpp"
#include "cp/model/term_walk.hpp"

namespace seqcp::binding {
namespace {

constexpr double noon = minutes_a_day / 2;
/// A longer window past midnight is more likely a typo, such as 9:00 to 5:00.
constexpr double longest_night = minutes_a_day / 2;

/// Ignores errors, which `CellReader` reports.
std::optional<Moment> try_moment(const Cell& cell, DateOrder order) {
  const std::string* text = std::get_if<std::string>(&cell);
  try {
    return text != nullptr ? parse_moment(*text, order) : std::nullopt;
  } catch (const BadCell&) {
    return std::nullopt;
  }
}

/// Two `time` columns of a row form a window if a variable's bounds or a requirement puts them in order.
std::set<std::array<int, 3>> window_columns(const Program& program) {
  std::set<std::array<int, 3>> windows;
  const auto is_own_time = [](const Term& end) {
    return end.op == Op::column && end.type.clock && end.args[0].op == Op::bound;
  };
  const auto note = [&](const Term& open, const Term& close) {
    if (is_own_time(open) && is_own_time(close) && open.args[0].ref == close.args[0].ref)
      windows.insert({open.ref, open.ref2, close.ref2});
  };
  for (const VariableDeclaration& variable : program.variables) note(variable.low, variable.high);
  for (const RequirementDeclaration& requirement : program.requirements) {
    walk(requirement.conditions, [&](const Term& term) {
      if (term.op == Op::less || term.op == Op::less_equal) note(term.args[0], term.args[1]);
    });
  }
  return windows;
}

}  // namespace

TimeReader::TimeReader(const Program& program, const std::vector<MergedTable>& tables, const Data& data,
                       std::vector<std::string>& warnings) {
  survey_date_orders(program, tables, data);
  for (std::size_t table = 0; table < tables.size(); ++table) {
    for (std::size_t column = 0; column < tables[table].columns.size(); ++column) {
      if (program.tables[table].columns[column].type.clock) survey_column(tables[table].columns[column]);
    }
  }
  for (const ParameterDeclaration& parameter : program.parameters) {
    const auto given = data.params.find(parameter.name);
    if (!parameter.type.clock || given == data.params.end()) continue;
    if (const std::optional<Moment> moment = try_moment(given->second, order_)) moments_.push_back(*moment);
  }
  choose_origin(warnings);
  if (!stamps_.empty()) pass_midnight(find_windows(program, tables), warnings);
}

void TimeReader::survey_date_orders(const Program& program, const std::vector<MergedTable>& tables, const Data& data) {
  const auto note = [&](const std::string& text, const DataTable* file) {
    const DateOrder proven = date_order_of(text);
    if (proven == DateOrder::unknown) return;
    for (DateOrder* order : {&order_, &file_orders_[file]})
      *order = *order == DateOrder::unknown || *order == proven ? proven : DateOrder::mixed;
  };
  for (std::size_t table = 0; table < tables.size(); ++table) {
    for (std::size_t column = 0; column < tables[table].columns.size(); ++column) {
      if (!program.tables[table].columns[column].type.clock) continue;
      for (const MergedTable::Entry& entry : tables[table].columns[column]) {
        if (const std::string* text = std::get_if<std::string>(entry.cell)) note(*text, entry.file);
      }
    }
  }
  for (const ParameterDeclaration& parameter : program.parameters) {
    const auto given = data.params.find(parameter.name);
    if (parameter.type.clock && given != data.params.end()) note(given->second, nullptr);
  }
}

DateOrder TimeReader::order_of(const DataTable* file) const {
  const auto own = file_orders_.find(file);
  return own != file_orders_.end() ? own->second : order_;
}

const Moment* TimeReader::moment_of(const Cell& cell) const {
  const auto known = stamps_.find(&cell);
  return known != stamps_.end() ? &known->second.moment : nullptr;
}

void TimeReader::survey_column(const std::vector<MergedTable::Entry>& entries) {
  for (const MergedTable::Entry& entry : entries) {
    if (entry.cell == nullptr) continue;
    if (const std::optional<Moment> moment = try_moment(*entry.cell, order_of(entry.file))) {
      moments_.push_back(*moment);
      stamps_.emplace(entry.cell, Stamp{*moment, place_of(*entry.file, entry.file_row)});
    }
  }
}

void TimeReader::choose_origin(std::vector<std::string>& warnings) {
  calendar_.clock = !moments_.empty();
  calendar_.twelve_hours = std::ranges::any_of(moments_, &Moment::twelve_hours);
  const auto zoned = std::ranges::find_if(moments_, [](const Moment& moment) { return moment.zone.has_value(); });
  if (zoned != moments_.end()) zone_ = zoned->zone;
  if (std::ranges::any_of(moments_, [&](const Moment& moment) { return moment.zone != zone_; })) {
    const int zone = zone_.value_or(0);
    warnings.push_back(
        fmt::format("not all times name the same zone; those that name none, and the plan's, are in UTC{}{:02}:{:02}",
                    zone < 0 ? '-' : '+', std::abs(zone) / 60, std::abs(zone) % 60));
  }
  for (const Moment& moment : moments_) {
    if (!moment.day) continue;
    const double minutes = moment.minutes + (moment.zone ? zone_.value_or(0) - *moment.zone : 0);
    const int day = *moment.day + static_cast<int>(std::floor(minutes / minutes_a_day));
    calendar_.first_day = std::min(calendar_.first_day.value_or(day), day);
  }
}

std::vector<TimeReader::Window> TimeReader::find_windows(const Program& program,
                                                         const std::vector<MergedTable>& tables) {
  const auto stamp_of = [&](const MergedTable::Entry& entry) -> Stamp* {
    const auto found = stamps_.find(entry.cell);
    if (found == stamps_.end()) return nullptr;
    return !found->second.moment.day && found->second.moment.minutes < minutes_a_day ? &found->second : nullptr;
  };
  std::vector<Window> windows;
  for (const auto [table, open, close] : window_columns(program)) {
    for (std::size_t row = 0; row < tables[table].ids.size(); ++row) {
      const Window window{stamp_of(tables[table].columns[open][row]), stamp_of(tables[table].columns[close][row])};
      if (window.open != nullptr || window.close != nullptr) windows.push_back(window);
    }
  }
  return windows;
}

void TimeReader::pass_midnight(const std::vector<Window>& windows, std::vector<std::string>& warnings) {
  std::set<Stamp*> later;
  std::vector<Window> others;
  std::vector<Window> all_day;
  std::optional<Location> first;
  double dusk = minutes_a_day;
  double dawn = 0;
  for (const Window& window : windows) {
    const double from = window.from();
    const double to = window.to();
    if (to < from && (to == 0 || to + minutes_a_day - from <= longest_night)) {
      if (!first) first = window.close->where;
      later.insert(window.close);
      dusk = std::min(dusk, std::max(from, noon));
      dawn = std::max(dawn, to);
    } else if (from <= to) {
      (from == 0 && to > minutes_a_day - 60 ? all_day : others).push_back(window);
    }
  }
  if (!first) return;
  const std::size_t night_ends = later.size();
  dawn = end_of_night(others, dusk, dawn);
  if (dawn > noon) {
    warnings.push_back(
        placed(*first,
               "this window passes midnight, and others run from the small hours into the day; those are "
               "read as the first day's, so write a time of the night after as 1:30+1"));
  } else {
    for (auto& [cell, stamp] : stamps_) {
      if (!stamp.moment.day && stamp.moment.minutes < dawn) later.insert(&stamp);
    }
    for (const Window& window : others) {
      if (window.from() < dawn && window.close != nullptr) later.insert(window.close);
    }
    for (const Window& window : all_day) later.erase(window.open);
  }
  if (later.size() > night_ends) {
    warnings.push_back(
        placed(*first, fmt::format("this window passes midnight, so times up to {} are read as the next day's",
                                   format_time({.clock = true, .first_day = {}}, dawn))));
  }
  for (const Window& window : all_day) {
    if (window.close != nullptr && dawn > 0) later.insert(window.close);
  }
  for (Stamp* stamp : later) stamp->moment.minutes += minutes_a_day;
}

/// The first moment after midnight that no window covers. Cutting the day there keeps every overlap.
double TimeReader::end_of_night(std::vector<Window> windows, double dusk, double dawn) {
  const auto is_daytime = [&](double time) { return time > noon && time < dusk; };
  const bool day_is_used = std::ranges::any_of(windows, [&](const Window& window) {
    return (window.from() >= dawn && window.from() < dusk) || is_daytime(window.to());
  });
  std::ranges::sort(windows, {}, &Window::from);
  for (const Window& window : windows) {
    // Where all work is at night, a window without an end does not reach into the day.
    const bool counts = window.close != nullptr || day_is_used;
    if (counts && (window.from() < dawn || window.from() == 0)) dawn = std::max(dawn, window.to());
  }
  return dawn;
}

std::optional<double> TimeReader::read(const Cell& cell) const {
  const auto known = stamps_.find(&cell);
  const std::optional<Moment> moment =
      known != stamps_.end() ? known->second.moment : parse_moment(cell_text(cell), order_);
  if (!moment) return std::nullopt;
  if (moment->day && !calendar_.first_day)
    throw BadCell("a date is allowed here only if the data's tables have dates too");
  const int days = moment->day ? *moment->day - *calendar_.first_day : 0;
  return days * minutes_a_day + moment->minutes + (moment->zone ? zone_.value_or(0) - *moment->zone : 0);
}

}  // namespace seqcp::binding
