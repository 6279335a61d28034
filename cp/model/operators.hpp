#pragma once

#include <array>
#include <string_view>

#include "cp/model/range.hpp"

/// The table of operators. Passes ask it what an `Op` is, and never rely on the order of the enum.
namespace seqcp {

enum class OpKind : std::uint8_t {
  data,
  arithmetic,  // written with a sign; passes know each of these
  function,    // of one or two numbers; a pass may know nothing of it but its row
  comparison,
  logic,
  aggregate,
  decision,
  route_end,  // part of a route, yet known from the data once the route is
  constraint,
  list,
};

/// When the result is absent.
enum class Absence : std::uint8_t {
  strict,    // when an argument is, or when infinities cancel
  partial,   // also for some arguments that are present, as in a division by zero
  unserved,  // also at a visit that is not served
  lazy,      // only when an absent argument would have mattered
  skips,     // absent elements are left out
};

struct Operator {
  enum class Result : std::uint8_t { real, integer, like_arguments };
  static constexpr int variadic = -1;
  /// In place of `range`, for a function that always has a value and never falls as an argument rises.
  static constexpr std::nullptr_t increasing = nullptr;

  Op op;
  std::string_view name;
  int arity;
  OpKind kind;
  Absence absence = Absence::strict;
  /// Of a scalar operator, for arguments that are present. One of arity 1 ignores `b`. The evaluator must not call it.
  double (*value)(double a, double b) = nullptr;

  // Only functions have the rest.
  /// Holds every value for arguments in these ranges, which are not empty. It need not be tight.
  Range (*range)(const Range& a, const Range& b) = increasing;
  Result result = Result::real;
  /// How a model calls it by `name`; null if a model cannot.
  const char* usage = nullptr;
};

inline bool close_to(double a, double b) { return a == b || std::abs(a - b) <= tolerance; }
inline double product(double a, double b) { return a == 0 || b == 0 ? 0 : a * b; }

namespace operator_table {

using enum OpKind;
using enum Absence;
using enum Operator::Result;
inline constexpr auto variadic = Operator::variadic;
inline constexpr auto increasing = Operator::increasing;

inline double floored_remainder(double a, double b) {
  const double rest = std::fmod(a, b);
  return rest != 0 && (rest < 0) != (b < 0) ? rest + b : rest;
}

inline Range abs_range(const Range& a, const Range& /*b*/) {
  return Range::hull({std::abs(a.low), std::abs(a.high), a.can_be_false() ? 0 : std::abs(a.low)});
}

inline Range sqrt_range(const Range& a, const Range& /*b*/) {
  return a.high < 0 ? Range::nothing() : Range{std::sqrt(std::max(0.0, a.low)), std::sqrt(a.high), a.low < 0};
}

inline double power(double a, double b) {
  if (a >= 0) return a == 0 && b < 0 ? absent : std::pow(a, b);
  return std::abs(b - std::round(b)) <= tolerance ? std::pow(a, std::round(b)) : absent;
}

/// The power of a magnitude is monotone in either argument. A negative base takes only integer exponents, and an odd
/// one keeps its sign.
inline Range power_range(const Range& a, const Range& b) {
  const auto of_magnitudes = [](double least, double most, double first, double last) {
    const double low = least > 0 ? least : 0.0;
    const double high = std::abs(most);
    return Range::hull({std::pow(low, first), std::pow(low, last), std::pow(high, first), std::pow(high, last)});
  };
  const Range above = of_magnitudes(a.low, a.high, b.low, b.high).or_absent(a.can_be_false() && b.low < 0);
  if (a.low >= 0) return above;
  const double first = std::ceil(b.low - tolerance);
  const double last = std::floor(b.high + tolerance);
  Range below = Range::nothing();
  if (first <= last) {
    below = of_magnitudes(-a.high, -a.low, first, last).or_absent(!b.single() || std::isinf(first));
    if (first < last) below.low = -below.high;
    if (first == last && std::fmod(first, 2) != 0) below = {-below.high, -below.low, below.maybe_absent};
  }
  return a.high < 0 ? below : below.join(above);
}

/// One row for each `Op`, in the enum's order.
inline constexpr auto rows = std::to_array<Operator>({
    {Op::constant, "constant", 0, data},
    {Op::text, "text", 0, data},
    {Op::parameter, "parameter", 0, data},
    {Op::bound, "bound", 0, data},
    {Op::column, "column", 1, data},
    {Op::id, "id", 1, data},
    {Op::lookup, "lookup", 1, data, partial},
    {Op::row_of, "row_of", 1, data},
    {Op::matrix, "matrix", 2, data},
    {Op::visit, "visit", variadic, data},
    {Op::declared, "declared", 1, data},
    {Op::visitable, "visitable", 1, data},
    {Op::given, "given", 0, data},
    {Op::set, "set", variadic, data},
    {Op::contains, "contains", 2, data},
    {Op::subset, "subset", 2, data},
    {Op::size, "size", 1, data},
    {Op::initial, "initial", 1, data, partial},

    {Op::negate, "negate", 1, arithmetic, strict, [](double a, double) { return -a; }},
    {Op::add, "add", 2, arithmetic, strict, [](double a, double b) { return a + b; }},
    {Op::subtract, "subtract", 2, arithmetic, strict, [](double a, double b) { return a - b; }},
    {Op::multiply, "multiply", 2, arithmetic, strict, product},
    {Op::divide, "divide", 2, arithmetic, partial, [](double a, double b) { return b == 0 ? absent : a / b; }},
    {Op::modulo, "modulo", 2, arithmetic, partial, floored_remainder},

    {Op::abs, "abs", 1, function, strict, [](double a, double) { return std::abs(a); }, abs_range, like_arguments,
     "abs(number)"},
    {Op::floor, "floor", 1, function, strict, [](double a, double) { return std::floor(a + tolerance); }, increasing,
     integer, "floor(number)"},
    {Op::ceil, "ceil", 1, function, strict, [](double a, double) { return std::ceil(a - tolerance); }, increasing,
     integer, "ceil(number)"},
    {Op::round, "round", 1, function, strict,
     [](double a, double) { return std::round(a + std::copysign(tolerance, a)) + 0.0; }, increasing, integer,
     "round(number)"},
    {Op::sqrt, "sqrt", 1, function, partial, [](double a, double) { return a < 0 ? absent : std::sqrt(a); }, sqrt_range,
     real, "sqrt(number)"},
    {Op::exp, "exp", 1, function, strict, [](double a, double) { return std::exp(a); }, increasing, real,
     "exp(number)"},
    {Op::pow, "pow", 2, function, partial, power, power_range, real, "pow(base, exponent)"},
    {Op::least, "least", 2, function, strict, [](double a, double b) { return std::min(a, b); }, increasing,
     like_arguments},
    {Op::greatest, "greatest", 2, function, strict, [](double a, double b) { return std::max(a, b); }, increasing,
     like_arguments},

    {Op::equal, "equal", 2, comparison, strict, [](double a, double b) { return close_to(a, b) ? 1.0 : 0.0; }},
    {Op::not_equal, "not_equal", 2, comparison, strict, [](double a, double b) { return close_to(a, b) ? 0.0 : 1.0; }},
    {Op::less, "less", 2, comparison, strict, [](double a, double b) { return a < b - tolerance ? 1.0 : 0.0; }},
    {Op::less_equal, "less_equal", 2, comparison, strict,
     [](double a, double b) { return a <= b + tolerance ? 1.0 : 0.0; }},

    {Op::logical_not, "not", 1, logic, strict, [](double a, double) { return a == 0 ? 1.0 : 0.0; }},
    {Op::logical_and, "and", 2, logic, lazy},
    {Op::logical_or, "or", 2, logic, lazy},
    {Op::choose, "choose", 3, logic, lazy},

    {Op::sum, "sum", 1, aggregate, skips},
    {Op::all, "all", 1, aggregate, skips},
    {Op::any, "any", 1, aggregate, skips},
    {Op::minimum, "minimum", 1, aggregate, skips},
    {Op::maximum, "maximum", 1, aggregate, skips},

    {Op::variable, "variable", variadic, decision, partial},
    {Op::quantity, "quantity", 1, decision, unserved},
    {Op::route, "route", 1, decision, partial},
    {Op::start, "start", 1, route_end},
    {Op::end, "end", 1, route_end},
    {Op::used, "used", 1, decision},
    {Op::served, "served", 1, decision},
    {Op::vehicle, "vehicle", 1, decision, unserved},
    {Op::position, "position", 1, decision, unserved},
    {Op::next, "next", 1, decision, unserved},
    {Op::previous, "previous", 1, decision, unserved},
    {Op::together, "together", 2, decision},
    {Op::before, "before", 2, decision, unserved},
    {Op::load, "load", 1, decision, unserved},

    {Op::partition, "partition", 0, constraint, skips},
    {Op::capacity, "capacity", 2, constraint, skips},
    {Op::distinct, "distinct", 1, constraint, skips},
    {Op::cumulative, "cumulative", 4, constraint, skips},
    {Op::nooverlap, "nooverlap", variadic, constraint, skips},
    {Op::reservoir, "reservoir", variadic, constraint, skips},
    {Op::nested, "nested", variadic, constraint, skips},
    {Op::registered, "registered", 2, constraint, skips},
    {Op::list, "list", variadic, list, skips},
});
static_assert(rows.back().op == Op::list);
static_assert(std::ranges::all_of(rows, [](const Operator& row) { return &row == &rows[static_cast<int>(row.op)]; }));

/// The column that the calculators read at every node, packed into one cache line or two.
inline constexpr auto kinds = [] {
  std::array<OpKind, rows.size()> column{};
  std::ranges::transform(rows, column.begin(), &Operator::kind);
  return column;
}();

}  // namespace operator_table

constexpr const Operator& operator_of(Op op) { return operator_table::rows[static_cast<std::size_t>(op)]; }
constexpr OpKind kind_of(Op op) { return operator_table::kinds[static_cast<std::size_t>(op)]; }

constexpr bool is_function(Op op) { return kind_of(op) == OpKind::function; }
constexpr bool is_comparison(Op op) { return kind_of(op) == OpKind::comparison; }
constexpr bool is_aggregate(Op op) { return kind_of(op) == OpKind::aggregate; }
constexpr bool is_constraint(Op op) { return kind_of(op) == OpKind::constraint; }
/// Whether its row gives its value.
constexpr bool is_scalar(Op op) {
  return kind_of(op) == OpKind::arithmetic || is_function(op) || is_comparison(op) || op == Op::logical_not;
}
/// Whether a term with this operator depends on the plan, whatever its arguments are.
constexpr bool reads_plan(Op op) {
  return kind_of(op) == OpKind::decision || kind_of(op) == OpKind::route_end || is_constraint(op);
}

/// The range of a function whose arguments are present and lie in these ranges.
inline Range function_range(Op op, const Range& a, const Range& b) {
  const Operator& row = operator_of(op);
  if (row.range != Operator::increasing) return row.range(a, b);
  return Range::hull({row.value(a.low, b.low), row.value(a.high, b.high)});
}

}  // namespace seqcp
