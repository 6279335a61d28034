#include "cp/data/tables/clock.hpp"

#include <fmt/format.h>

#include <chrono>

#include "cp/data/tables/cell_text.hpp"
#include "cp/model/format_value.hpp"

namespace seqcp {
namespace {

namespace chrono = std::chrono;

/// Reads a text in lower case from left to right.
class Scanner {
 public:
  explicit Scanner(std::string_view text) : rest_(text) {}

  bool at_end() const { return rest_.empty(); }
  bool take(std::string_view word) {
    if (!rest_.starts_with(word)) return false;
    rest_.remove_prefix(word.size());
    return true;
  }
  void skip_blanks() { rest_ = binding::trim(rest_); }

  /// Takes nothing unless it finds `fewest` digits.
  std::optional<int> digits(std::size_t fewest, std::size_t most) {
    int number = 0;
    std::size_t count = 0;
    for (; count < std::min(most, rest_.size()) && rest_[count] >= '0' && rest_[count] <= '9'; ++count)
      number = 10 * number + (rest_[count] - '0');
    if (count < fewest) return std::nullopt;
    rest_.remove_prefix(count);
    return number;
  }

 private:
  std::string_view rest_;
};

std::optional<int> day_of(int year, int month, int day) {
  const chrono::year_month_day date{chrono::year(year), chrono::month(month), chrono::day(day)};
  if (!date.ok()) return std::nullopt;
  return static_cast<int>(chrono::sys_days(date).time_since_epoch().count());
}

/// The days that a date may stand for. They are equal if it is unambiguous.
struct DateReadings {
  std::optional<int> day_first;
  std::optional<int> month_first;
};

DateReadings take_date_with(Scanner& text, std::string_view mark) {
  const std::optional<int> year = text.digits(4, 4);
  const std::optional<int> first = !year || text.take(mark) ? text.digits(1, 2) : std::nullopt;
  const std::optional<int> second = first && text.take(mark) ? text.digits(1, 2) : std::nullopt;
  if (!second) return {};
  if (year) return {day_of(*year, *first, *second), day_of(*year, *first, *second)};
  const std::optional<int> last = text.take(mark) ? text.digits(4, 4) : std::nullopt;
  if (!last) return {};
  const std::optional<int> day_first = day_of(*last, *second, *first);
  return {day_first, mark == "." ? day_first : day_of(*last, *first, *second)};
}

DateReadings take_date(Scanner& text) {
  for (const std::string_view mark : {"-", "/", "."}) {
    Scanner attempt = text;
    if (const DateReadings date = take_date_with(attempt, mark); date.day_first || date.month_first) {
      text = attempt;
      return date;
    }
  }
  return {};
}

std::optional<int> choose_day(const DateReadings& date, DateOrder order) {
  if (!date.day_first) return date.month_first;
  if (!date.month_first || date.day_first == date.month_first || order == DateOrder::day_first) return date.day_first;
  if (order == DateOrder::month_first) return date.month_first;
  throw binding::BadCell(fmt::format("the date may be {} or {}{}; write it in that form", format_date(*date.day_first),
                                     format_date(*date.month_first),
                                     order == DateOrder::mixed ? ", as other dates come in both orders" : ""));
}

/// The minutes and seconds that follow an hour's mark.
std::optional<double> take_minutes(Scanner& text) {
  const std::optional<int> minutes = text.digits(2, 2);
  if (!minutes || *minutes >= 60) return std::nullopt;
  if (!text.take(":")) return *minutes;
  const std::optional<int> seconds = text.digits(2, 2);
  if (!seconds || *seconds >= 60) return std::nullopt;
  double fraction = 0;
  if (text.take(".")) {
    for (double unit = 0.1; const std::optional<int> digit = text.digits(1, 1); unit /= 10) fraction += unit * *digit;
  }
  return *minutes + (*seconds + fraction) / 60;
}

bool take_clock(Scanner& text, Moment& moment) {
  std::optional<int> hours = text.digits(1, 8);
  if (!hours) return false;
  text.skip_blanks();
  std::optional<double> minutes;
  if (text.take(":")) {
    minutes = take_minutes(text);
    if (!minutes) return false;
  } else if (text.take("h")) {
    text.skip_blanks();
    minutes = text.at_end() ? 0 : take_minutes(text);
    if (!minutes) return false;
  }
  text.skip_blanks();
  const bool afternoon = text.take("pm") || text.take("p.m.");
  moment.twelve_hours = afternoon || text.take("am") || text.take("a.m.");
  if (moment.twelve_hours ? *hours < 1 || *hours > 12 : !minutes) return false;
  if (moment.twelve_hours) hours = *hours % 12 + (afternoon ? 12 : 0);
  moment.minutes = 60.0 * *hours + minutes.value_or(0);
  text.skip_blanks();
  return true;
}

bool take_zone(Scanner& text, Moment& moment) {
  const bool ahead = text.take("+");
  if (!ahead && !text.take("-")) {
    if (text.take("z") || text.take("utc")) moment.zone = 0;
    return true;
  }
  const std::optional<int> hours = text.digits(2, 2);
  const std::optional<int> minutes = text.take(":") || !text.at_end() ? text.digits(2, 2) : 0;
  if (!hours || !minutes || *hours > 14 || *minutes >= 60) return false;
  moment.zone = (ahead ? 1 : -1) * (60 * *hours + *minutes);
  return true;
}

bool take_later_day(Scanner& text, Moment& moment) {
  const std::optional<int> days = text.take("+") ? text.digits(1, 1) : 0;
  moment.minutes += minutes_a_day * days.value_or(0);
  return days.has_value();
}

}  // namespace

DateOrder date_order_of(std::string_view text) {
  Scanner rest(binding::trim(text));
  const DateReadings date = take_date(rest);
  if (date.day_first.has_value() == date.month_first.has_value()) return DateOrder::unknown;
  return date.day_first ? DateOrder::day_first : DateOrder::month_first;
}

std::optional<Moment> parse_moment(std::string_view text, DateOrder order) {
  const std::string lower = binding::lower_case(binding::trim(text));
  Scanner rest(lower);
  Moment moment;
  moment.day = choose_day(take_date(rest), order);
  moment.date_only = moment.day && rest.at_end();
  if (moment.date_only) return moment;
  if (moment.day && !rest.take("t") && !rest.take(",") && !rest.take(" ")) return std::nullopt;
  rest.skip_blanks();
  const bool read = take_clock(rest, moment) && (moment.day ? take_zone(rest, moment) : take_later_day(rest, moment));
  return read && rest.at_end() ? std::optional(moment) : std::nullopt;
}

}  // namespace seqcp
