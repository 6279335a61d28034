#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <span>

#include "cp/model/operators.hpp"
#include "propagators/geometry/pair_values.hpp"

/// The language's operations on numbers and on their bounds. The operation is fixed at compile time, so that a loop
/// over many pairs has no switch in it.
namespace seqcp::pairs {

using Bounds = PairValues::Bounds;

/// An operator of one argument is given it twice.
template <Op op>
double apply(double a, double b) {
  if constexpr (op == Op::logical_and || op == Op::logical_or) {
    constexpr double decisive = op == Op::logical_or ? 1 : 0;
    return a == decisive || b == decisive ? decisive : std::isunordered(a, b) ? absent : 1 - decisive;
  } else {
    constexpr auto value = operator_of(op).value;
    // These pass a NaN on by themselves, which spares the commonest loops a test.
    constexpr bool keeps_absence = op == Op::add || op == Op::subtract || op == Op::negate || op == Op::abs;
    return !keeps_absence && std::isunordered(a, b) ? absent : value(a, b);
  }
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

/// Apart from the cases named, each operator is monotone in either argument, so its extremes lie at the corners.
template <Op op>
Bounds apply(Bounds a, Bounds b) {
  if (!a.known() || !b.known() || op == Op::modulo || (op == Op::divide && b.low <= 0 && b.high >= 0)) return {};
  if (op == Op::equal || op == Op::not_equal || (op == Op::logical_not && a.low < 0 && a.high > 0)) return {0, 1};
  if (is_function(op)) {
    const Range range = function_range(op, {a.low, a.high, false}, {b.low, b.high, false});
    return range.maybe_absent ? Bounds{} : Bounds{range.low, range.high};
  }
  return bounds_of(std::array{apply<op>(a.low, b.low), apply<op>(a.low, b.high), apply<op>(a.high, b.low),
                              apply<op>(a.high, b.high)});
}

}  // namespace seqcp::pairs
