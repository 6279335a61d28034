#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <span>

#include "cp/model/term.hpp"
#include "propagators/geometry/pair_values.hpp"

/// The language's operations on numbers and on their bounds. The operation is fixed at compile time, so that a loop
/// over many pairs has no switch in it.
namespace seqcp::pairs {

using Bounds = PairValues::Bounds;

template <Op op>
double apply_to_one(double a) {
  if constexpr (op == Op::negate) return -a;
  if constexpr (op == Op::abs) return std::abs(a);
  if constexpr (op == Op::floor) return std::floor(a + tolerance);
  if constexpr (op == Op::ceil) return std::ceil(a - tolerance);
  if constexpr (op == Op::sqrt) return a < 0 ? absent : std::sqrt(a);
  return is_absent(a) ? absent : a == 0 ? 1 : 0;
}

template <Op op>
double apply_to_two(double a, double b) {
  if constexpr (op == Op::add) return a + b;
  if constexpr (op == Op::subtract) return a - b;
  if constexpr (op == Op::logical_and || op == Op::logical_or) {
    constexpr double decisive = op == Op::logical_or ? 1 : 0;
    return a == decisive || b == decisive ? decisive : std::isunordered(a, b) ? absent : 1 - decisive;
  }
  if (std::isunordered(a, b)) return absent;
  if constexpr (op == Op::multiply) return a == 0 || b == 0 ? 0 : a * b;
  if constexpr (op == Op::divide) return b == 0 ? absent : a / b;
  if constexpr (op == Op::modulo) {
    const double rest = std::fmod(a, b);
    return rest != 0 && (rest < 0) != (b < 0) ? rest + b : rest;
  }
  if constexpr (op == Op::least) return std::min(a, b);
  if constexpr (op == Op::greatest) return std::max(a, b);
  if constexpr (op == Op::less) return a < b - tolerance ? 1 : 0;
  if constexpr (op == Op::less_equal) return a <= b + tolerance ? 1 : 0;
  return (a == b || std::abs(a - b) <= tolerance) == (op == Op::equal) ? 1 : 0;
}

inline Bounds bounds_of(std::span<const double> values) {
  if (values.empty()) return {0, 0};
  Bounds bounds{values.front(), values.front()};
  for (const double value : values) {
    if (is_absent(value)) return {};
    bounds = {std::min(bounds.low, value), std::max(bounds.high, value)};
  }
  return bounds;
}

inline Bounds hull(Bounds a, Bounds b) { return bounds_of(std::array{a.low, a.high, b.low, b.high}); }

template <Op op>
Bounds bounds_of_one(Bounds a) {
  const Bounds at_ends = bounds_of(std::array{apply_to_one<op>(a.low), apply_to_one<op>(a.high)});
  const bool turns_at_zero = (op == Op::abs || op == Op::logical_not) && a.low < 0 && a.high > 0;
  return turns_at_zero ? hull(at_ends, {apply_to_one<op>(0), apply_to_one<op>(0)}) : at_ends;
}

/// Apart from the cases named, each operation is monotone in either argument, so its extremes lie at the corners.
template <Op op>
Bounds bounds_of_two(Bounds a, Bounds b) {
  if (!a.known() || !b.known() || op == Op::modulo || (op == Op::divide && b.low <= 0 && b.high >= 0)) return {};
  if (op == Op::equal || op == Op::not_equal) return {0, 1};
  return bounds_of(std::array{apply_to_two<op>(a.low, b.low), apply_to_two<op>(a.low, b.high),
                              apply_to_two<op>(a.high, b.low), apply_to_two<op>(a.high, b.high)});
}

}  // namespace seqcp::pairs
