#pragma once

#include <string>
#include <vector>

#include "cp/model/instance.hpp"
#include "cp/model/program.hpp"

namespace seqcp {

/// A value as the user would write it: a row's id, `true`, `{a, b}`, a number of up to two decimals, or "-" if absent.
/// A time is a number too, unless the data has times of day.
std::string format_value(const Instance& instance, const Type& type, double value);

/// Up to `decimals` decimals, without trailing zeros.
std::string format_number(double value, int decimals = 2);

/// "route[2]", or the bare name of a single sequence.
std::string route_name(const Instance& instance, int family, int route);

/// The indices of a variable's cell, in the user's ids.
std::vector<std::string> cell_indices(const Instance& instance, int variable, int cell);

inline constexpr double minutes_a_day = 24 * 60;

/// To the nearest minute, in the calendar's style: `08:30`, `8:30 PM`, `01:30+1` or `2026-03-02 08:30`.
std::string format_time(const Calendar& calendar, double minutes);

/// `2026-03-02`
std::string format_date(int day);

}  // namespace seqcp
