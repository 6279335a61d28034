#pragma once

#include <cmath>
#include <cstdint>
#include <limits>

namespace seqcp {

/// Every value is a double: a number, 0 or 1, a row or visit, or the index of a text or set in the instance's pools.
/// `absent` is what an unserved visit's time, vehicle or position reads as.
inline constexpr double absent = std::numeric_limits<double>::quiet_NaN();
inline bool is_absent(double value) { return std::isnan(value); }

/// The row `none`.
inline constexpr int no_row = -1;

/// Numbers this close compare as equal.
inline constexpr double tolerance = 1e-6;

enum class Kind : std::uint8_t { boolean, integer, real, text, row, set, route };

struct Type {
  Kind kind = Kind::real;
  Kind element = Kind::real;  // of a set
  int table = -1;             // of a row or a set of rows; -1 for `none`
  bool clock = false;         // a real that is a time of day
};

}  // namespace seqcp
