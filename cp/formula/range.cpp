#include "cp/formula/range.hpp"

namespace seqcp::compiler {

namespace {

Range compare(Op op, const Range& a, const Range& b) {
  if (op == Op::less_equal) return Range::truth(a.high > b.low + tolerance, a.low <= b.high + tolerance, false);
  if (op == Op::less) return Range::truth(a.high >= b.low - tolerance, a.low < b.high - tolerance, false);
  const bool can_meet = a.low <= b.high + tolerance && b.low <= a.high + tolerance;
  const bool can_differ = !close_to(a.low, b.high) || !close_to(a.high, b.low);
  return op == Op::equal ? Range::truth(can_differ, can_meet, false) : Range::truth(can_meet, can_differ, false);
}

Range apply_present(Op op, const Range& a, const Range& b) {
  if (is_comparison(op)) return compare(op, a, b);
  switch (op) {
    case Op::negate: return Range::hull({-a.low, -a.high});
    case Op::add: return Range::hull({a.low + b.low, a.high + b.high});
    case Op::subtract: return Range::hull({a.low - b.high, a.high - b.low});
    case Op::multiply:
      return Range::hull(
          {product(a.low, b.low), product(a.low, b.high), product(a.high, b.low), product(a.high, b.high)});
    case Op::divide:
      return b.can_be_false() ? Range{} : Range::hull({a.low / b.low, a.low / b.high, a.high / b.low, a.high / b.high});
    case Op::modulo: {
      if (b.can_be_false() || !std::isfinite(a.low) || !std::isfinite(a.high)) return {};
      const double turns = std::floor(a.low / b.low);
      if (b.single() && b.low > 0 && a.low >= 0 && turns == std::floor(a.high / b.low)) {
        return Range::hull({std::fmod(a.low, b.low), std::fmod(a.high, b.low)});
      }
      return Range::hull({0, b.low, b.high});
    }
    case Op::logical_not: return Range::truth(a.can_be_true(), a.can_be_false(), false);
    default: return is_function(op) ? function_range(op, a, b) : Range{};
  }
}

}  // namespace

Range apply(Op op, const Range& a, const Range& b) {
  return apply_present(op, a, b).or_absent(a.maybe_absent || b.maybe_absent);
}

Range logic(Op op, const Range& a, const Range& b) {
  const bool decisive = op == Op::logical_or;
  if (a.certainly(decisive) || b.certainly(decisive)) return Range::of(decisive ? 1 : 0);
  const bool maybe_absent = a.maybe_absent || b.maybe_absent;
  if (decisive)
    return Range::truth(a.can_be_false() && b.can_be_false(), a.can_be_true() || b.can_be_true(), maybe_absent);
  return Range::truth(a.can_be_false() || b.can_be_false(), a.can_be_true() && b.can_be_true(), maybe_absent);
}

Range accumulate(Op op, const Range& total, const Range& element) {
  if (element.empty()) return total;
  const Range present{element.low, element.high, false};
  Range with = present;
  if (op == Op::all || op == Op::any) {
    with = logic(op == Op::all ? Op::logical_and : Op::logical_or, total, present);
  } else if (!total.empty()) {
    with = apply_present(op == Op::sum ? Op::add : op == Op::minimum ? Op::least : Op::greatest, total, present);
    if (op == Op::sum) with = with.or_absent(total.maybe_absent);
    if (op != Op::sum && total.maybe_absent) with = with.join(present);
  }
  return element.maybe_absent ? with.join(total) : with;
}

}  // namespace seqcp::compiler
