#pragma once

#include <algorithm>
#include <initializer_list>
#include <limits>

#include "cp/model/term.hpp"

namespace seqcp {

/// The values that an expression may still take.
struct Range {
  double low = -std::numeric_limits<double>::infinity();
  double high = std::numeric_limits<double>::infinity();
  bool maybe_absent = true;

  static Range nothing() { return {1, 0, true}; }
  static Range of(double value) { return is_absent(value) ? nothing() : Range{value, value, false}; }
  static Range truth(bool can_be_false, bool can_be_true, bool maybe_absent) {
    return {can_be_false ? 0.0 : 1.0, can_be_true ? 1.0 : 0.0, maybe_absent};
  }
  /// Infinities that cancel give no number, and so bound nothing.
  static Range hull(std::initializer_list<double> corners) {
    return std::ranges::any_of(corners, is_absent) ? Range{} : Range{std::min(corners), std::max(corners), false};
  }

  /// Certainly absent.
  bool empty() const { return low > high; }
  bool single() const { return low == high; }
  bool can_be_true() const { return !empty() && (low != 0 || high != 0); }
  bool can_be_false() const { return low <= 0 && high >= 0; }
  bool certainly(bool truth) const { return !maybe_absent && !(truth ? can_be_false() : can_be_true()); }

  Range or_absent(bool maybe = true) const { return {low, high, maybe_absent || maybe}; }
  Range join(const Range& other) const {
    if (empty() || other.empty()) return (empty() ? other : *this).or_absent();
    return {std::min(low, other.low), std::max(high, other.high), maybe_absent || other.maybe_absent};
  }
};

}  // namespace seqcp
