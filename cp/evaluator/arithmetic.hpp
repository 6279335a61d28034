#pragma once

#include <algorithm>
#include <cmath>

#include "cp/model/term.hpp"

namespace seqcp::evaluator {

inline double truth(bool holds) { return holds ? 1 : 0; }
inline bool is_true(double value) { return !is_absent(value) && value != 0; }
inline bool is_false(double value) { return value == 0; }

inline bool nearly_equal(double a, double b) { return a == b || std::abs(a - b) <= tolerance; }
inline bool at_most(double a, double b) { return a <= b + tolerance; }
inline bool below(double a, double b) { return a < b - tolerance; }

/// Takes the divisor's sign.
inline double modulo(double a, double b) {
  if (b == 0) return absent;
  const double rest = std::fmod(a, b);
  return rest != 0 && (rest < 0) != (b < 0) ? rest + b : rest;
}

/// Halves, to within the tolerance, go away from zero.
inline double nearest_integer(double a) {
  const double inner = std::trunc(a);
  if (std::abs(a - inner) >= 0.5 - tolerance) return a < 0 ? inner - 1 : inner + 1;
  return inner == 0 ? 0 : inner;
}

/// Absent where it has no real value.
inline double raised(double base, double exponent) {
  if (base == 0 && exponent < 0) return absent;
  if (base >= 0) return std::pow(base, exponent);
  const double integer = std::nearbyint(exponent);
  return std::isfinite(exponent) && nearly_equal(exponent, integer) ? std::pow(base, integer) : absent;
}

/// An arithmetic operation or comparison of two values that are present.
inline double apply(Op op, double a, double b) {
  switch (op) {
    case Op::add: return a + b;
    case Op::subtract: return a - b;
    case Op::multiply: return a == 0 || b == 0 ? 0 : a * b;
    case Op::divide: return b == 0 ? absent : a / b;
    case Op::modulo: return modulo(a, b);
    case Op::pow: return raised(a, b);
    case Op::least: return std::min(a, b);
    case Op::greatest: return std::max(a, b);
    case Op::equal: return truth(nearly_equal(a, b));
    case Op::not_equal: return truth(!nearly_equal(a, b));
    case Op::less: return truth(below(a, b));
    case Op::less_equal: return truth(at_most(a, b));
    default: return absent;
  }
}

/// An operation on one value that is present.
inline double apply(Op op, double a) {
  switch (op) {
    case Op::negate: return -a;
    case Op::abs: return std::abs(a);
    case Op::floor: return std::floor(a + tolerance);
    case Op::ceil: return std::ceil(a - tolerance);
    case Op::round: return nearest_integer(a);
    case Op::exp: return std::exp(a);
    case Op::sqrt: return a < 0 ? absent : std::sqrt(a);
    case Op::logical_not: return truth(a == 0);
    default: return absent;
  }
}

}  // namespace seqcp::evaluator
