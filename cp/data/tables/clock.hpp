#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "cp/model/format_value.hpp"

namespace seqcp {

/// A time as people write it.
struct Moment {
  double minutes = 0;       // from midnight; may pass a day
  std::optional<int> day;   // since 1970
  std::optional<int> zone;  // minutes ahead of UTC
  bool twelve_hours = false;
  bool date_only = false;
};

/// Which comes first in a date such as `3/12/2026`.
enum class DateOrder : std::uint8_t { unknown, day_first, month_first, mixed };

/// The order that the text implies, as `3/13/2026` does. Dates with points always have the day first, and say nothing
/// about the others.
DateOrder date_order_of(std::string_view text);

/// Takes `8:30`, `8:30:15`, `08h30`, `8:30 PM` and `1:30+1`, each perhaps after a date, and ISO 8601. Nothing if the
/// text is none of these. Throws `BadCell` if its day and month could change places, and `order` does not settle it.
std::optional<Moment> parse_moment(std::string_view text, DateOrder order = DateOrder::unknown);

}  // namespace seqcp
