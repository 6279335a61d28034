#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "cp/data/bind/time_reader.hpp"

namespace seqcp::binding {

/// Ends the warning that a table's numbers look like hours of the day.
inline constexpr std::string_view hours_advice = "; if these are hours of the day, write them as 9:00";

/// Warns of times that are probably misread: hours written as numbers, a deadline that is only a date, and times
/// without a date in data of several days. `tables` runs parallel to the program's.
void warn_of_doubtful_times(const Program& program, const std::vector<MergedTable>& tables, const TimeReader& times,
                            std::vector<std::string>& warnings);

}  // namespace seqcp::binding
