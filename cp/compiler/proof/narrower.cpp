#include "cp/compiler/proof/narrower.hpp"

#include "propagators/core/tuning.hpp"
#include "propagators/timing/timing.hpp"

namespace seqcp::compiler {

void Narrower::enforce(Id id, bool truth) {
  const Formula& formula = formulas_[id];
  if (!formula.decided) return;
  const std::vector<Id>& args = formula.args;
  if (formula.op == Op::logical_not) return enforce(args[0], !truth);
  if (formula.op == Op::all || formula.op == Op::any) return enforce_elements(formula, truth);
  if (is_comparison(formula.op)) return enforce_comparison(formula, truth);
  if (formula.op == Op::logical_and || formula.op == Op::logical_or) {
    const bool needs_both = (formula.op == Op::logical_and) == truth;
    for (const int side : {0, 1}) {
      if (needs_both || ranges_.range(args[1 - side]).certainly(!truth)) enforce(args[side], truth);
    }
  } else if (formula.op == Op::choose) {
    const Range condition = ranges_.range(args[0]);
    if (condition.certainly(true) || condition.certainly(false)) enforce(args[condition.can_be_true() ? 1 : 2], truth);
  } else if (formula.is(Op::variable) && !ranges_.range(id).maybe_absent) {
    confine_variable(formula, truth ? 1 : 0, truth ? 1 : 0);
  }
}

void Narrower::enforce_elements(const Formula& formula, bool truth) {
  const bool needs_all = (formula.op == Op::all) == truth;
  const auto can_serve = [&](Id element) {
    const Range range = ranges_.range(element);
    return truth ? range.can_be_true() : range.can_be_false();
  };
  int able = 0;
  if (!needs_all && !ranges_.each_element(formula, [&](Id element, bool) { able += can_serve(element) ? 1 : 0; }))
    return;
  if (able > 1) return;
  ranges_.each_element(formula, [&](Id element, bool certain) {
    if (certain && (needs_all || can_serve(element))) enforce(element, truth);
  });
}

void Narrower::enforce_comparison(const Formula& formula, bool truth) {
  const bool is_equality = formula.op == Op::equal || formula.op == Op::not_equal;
  if (is_equality && (formula.op == Op::equal) != truth) return;
  const Id lesser = formula.args[truth ? 0 : 1];
  const Id greater = formula.args[truth ? 1 : 0];
  const Range small = ranges_.range(lesser);
  const Range large = ranges_.range(greater);
  if (small.maybe_absent || large.maybe_absent) return;
  const double margin = !is_equality && (formula.op == Op::less) == truth ? 2 * tolerance : 0;
  confine(lesser, is_equality ? large.low : -infinity, large.high - margin);
  confine(greater, small.low + margin, is_equality ? small.high : infinity);
}

void Narrower::confine(Id id, double low, double high) {
  const Formula& formula = formulas_[id];
  // Infinities that cancel bound nothing.
  low = is_absent(low) ? -infinity : low;
  high = is_absent(high) ? infinity : high;
  if (!formula.decided || formula.is_loop() || (low == -infinity && high == infinity)) return;
  const std::vector<Id>& args = formula.args;
  const auto side = [&](int index) { return ranges_.range(args[index]); };
  if (formula.is(Op::variable)) return confine_variable(formula, low, high);
  switch (formula.op) {
    case Op::negate: return confine(args[0], -high, -low);
    case Op::abs: return confine(args[0], -high, high);
    case Op::add:
      confine(args[0], low - side(1).high, high - side(1).low);
      return confine(args[1], low - side(0).high, high - side(0).low);
    case Op::subtract:
      confine(args[0], low + side(1).low, high + side(1).high);
      return confine(args[1], side(0).low - high, side(0).high - low);
    case Op::sum:
      for (std::size_t index = 0; index < args.size() && args.size() <= tuning::compile::longest_narrowed_sum;
           ++index) {
        Range others = Range::of(0);
        for (std::size_t other = 0; other < args.size(); ++other) {
          if (other != index) others = accumulate(Op::sum, others, ranges_.range(args[other]));
        }
        if (!ranges_.range(args[index]).maybe_absent) confine(args[index], low - others.high, high - others.low);
      }
      return;
    case Op::multiply:
      for (const int index : {0, 1}) {
        const Range factor = side(1 - index);
        if (!factor.single() || factor.low == 0 || !std::isfinite(factor.low)) continue;
        confine(args[index], (factor.low > 0 ? low : high) / factor.low, (factor.low > 0 ? high : low) / factor.low);
      }
      return;
    case Op::least:
    case Op::greatest:
      for (const Id arg : args)
        confine(arg, formula.op == Op::least ? low : -infinity, formula.op == Op::least ? infinity : high);
      return;
    case Op::choose:
      if (const Range condition = side(0); condition.single())
        confine(args[condition.can_be_true() ? 1 : 2], low, high);
      return;
    default: return;
  }
}

void Narrower::confine_variable(const Formula& formula, double low, double high) {
  const Range cell = ranges_.range(formula.args[0]);
  if (!cell.single()) return;
  const int offset = decisions_.offset_of(formula.ref, static_cast<int>(cell.low));
  if (offset != none) restrict_variable(domain_, addresses_.variables[formula.ref], offset, low, high);
}

void restrict_variable(Domain& domain, const Addresses::Variable& variable, int offset, double low, double high) {
  constexpr double worth_it = 1e-8;
  RouteState& state = domain.state();
  const double old_low = state[variable.low + offset];
  const double old_high = std::max(old_low, state[variable.high + offset]);
  low = std::clamp(variable.integer ? std::ceil(low - tolerance) : low, old_low, old_high);
  high = std::clamp(variable.integer ? std::floor(high + tolerance) : high, low, old_high);
  if (low <= old_low + worth_it && high >= old_high - worth_it) return;
  if (variable.timing != nullptr) {
    variable.timing->restrict(domain, variable.first_point + offset, low, high);
    return;
  }
  state.set(variable.low + offset, low);
  state.set(variable.high + offset, high);
  domain.touch();
}

}  // namespace seqcp::compiler
