#include "cp/model/format_value.hpp"

#include <fmt/format.h>

#include <chrono>

#include "cp/model/set_pool.hpp"

namespace seqcp {
namespace {

std::string format_set(const Instance& instance, const Type& type, int set) {
  Type element = type;
  element.kind = type.element;
  std::vector<std::string> names;
  for (const double value : instance.sets->elements(set)) names.push_back(format_value(instance, element, value));
  return fmt::format("{{{}}}", fmt::join(names, ", "));
}

}  // namespace

std::string format_number(double value, int decimals) {
  if (is_absent(value)) return "-";
  std::string text = fmt::format("{:.{}f}", value, decimals);
  if (text.find('.') != std::string::npos) {
    text.erase(text.find_last_not_of('0') + 1);
    if (text.back() == '.') text.pop_back();
  }
  return text == "-0" ? "0" : text;
}

std::string format_value(const Instance& instance, const Type& type, double value) {
  if (is_absent(value)) return "-";
  switch (type.kind) {
    case Kind::boolean: return value != 0 ? "true" : "false";
    case Kind::text: return instance.texts[static_cast<int>(value)];
    case Kind::set: return format_set(instance, type, static_cast<int>(value));
    case Kind::row:
      if (value < 0 || type.table < 0) return "none";
      return instance.tables[type.table].visits[static_cast<int>(value)].name;
    default: return type.clock ? format_time(instance.calendar, value) : format_number(value);
  }
}

std::string route_name(const Instance& instance, int family, int route) {
  const FamilyDeclaration& declaration = instance.program->families[family];
  if (declaration.index_table < 0) return declaration.name;
  return fmt::format("{}[{}]", declaration.name, instance.tables[declaration.index_table].ids[route]);
}

std::vector<std::string> cell_indices(const Instance& instance, int variable, int cell) {
  const std::vector<Generator>& indices = instance.program->variables[variable].indices;
  std::vector<std::string> names(indices.size());
  for (std::size_t i = indices.size(); i-- > 0;) {
    const Variable::Dimension& dimension = instance.variables[variable].dimensions[i];
    names[i] = format_value(instance, indices[i].type, dimension.first + cell % dimension.size);
    cell /= dimension.size;
  }
  return names;
}

std::string format_time(const Calendar& calendar, double minutes) {
  constexpr double centuries = 1e8;
  if (!calendar.clock || !(std::abs(minutes) < centuries)) return format_number(minutes);
  const double whole = std::floor(minutes + 0.5);
  const int days = static_cast<int>(std::floor(whole / minutes_a_day));
  const int of_day = static_cast<int>(whole - days * minutes_a_day);
  const int hour = of_day / 60;
  const std::string clock = calendar.twelve_hours
                                ? fmt::format("{}:{:02} {}", (hour + 11) % 12 + 1, of_day % 60, hour < 12 ? "AM" : "PM")
                                : fmt::format("{:02}:{:02}", hour, of_day % 60);
  if (calendar.first_day) return format_date(*calendar.first_day + days) + " " + clock;
  return days == 0 ? clock : fmt::format("{}{:+}", clock, days);
}

std::string format_date(int day) {
  const std::chrono::year_month_day date{std::chrono::sys_days(std::chrono::days(day))};
  return fmt::format("{:04}-{:02}-{:02}", static_cast<int>(date.year()), static_cast<unsigned>(date.month()),
                     static_cast<unsigned>(date.day()));
}

}  // namespace seqcp
