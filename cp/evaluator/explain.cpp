#include "cp/evaluator/explain.hpp"

#include <fmt/format.h>

#include "cp/model/format_value.hpp"

namespace seqcp::evaluator {
namespace {

bool is_number(const Type& type) { return type.kind == Kind::integer || type.kind == Kind::real; }

std::string shown(Interpreter& interpreter, const Term& term) {
  return format_value(interpreter.instance(), term.type, interpreter.value(term));
}

/// "7 is on route[2]"
std::string whereabouts(Interpreter& interpreter, int family, const Term& visit) {
  const PlanView::Place place = interpreter.view().place(family, static_cast<int>(interpreter.value(visit)));
  if (!place.served()) return shown(interpreter, visit) + " is not served";
  return shown(interpreter, visit) + " is on " + route_name(interpreter.instance(), family, place.route);
}

Breach comparison(Interpreter& interpreter, const Term& term, const char* sign) {
  const Term& left = term.args[0];
  const Term& right = term.args[1];
  if (!is_number(left.type) || !is_number(right.type)) {
    return {1, fmt::format("{} {} {} does not hold", shown(interpreter, left), sign, shown(interpreter, right))};
  }
  const double a = interpreter.value(left);
  const double b = interpreter.value(right);
  double amount = a == b ? 0 : std::abs(a - b);
  if (term.op == Op::less && left.type.kind == Kind::integer && right.type.kind == Kind::integer) amount += 1;
  if (at_most(amount, 0)) amount = 1;
  const auto [a_text, b_text] = format_apart(interpreter.instance(), left.type.clock ? right.type : left.type, a, b);
  return {amount, fmt::format("{} {} {} does not hold", a_text, sign, b_text)};
}

/// Why a condition is true, where the rule wanted it false.
std::string why_true(Interpreter& interpreter, const Term& term) {
  const auto side = [&](int i) { return shown(interpreter, term.args[i]); };
  switch (term.op) {
    case Op::served: return whereabouts(interpreter, term.ref, term.args[0]);
    case Op::together:
      return whereabouts(interpreter, term.ref, term.args[0]) + " and " +
             whereabouts(interpreter, term.ref, term.args[1]);
    case Op::before: return fmt::format("{} comes before {}", side(0), side(1));
    case Op::contains: return fmt::format("{} is in {}", side(1), side(0));
    case Op::equal: return fmt::format("both sides are {}", side(0));
    case Op::less: return fmt::format("{} < {}", side(0), side(1));
    case Op::less_equal: return fmt::format("{} <= {}", side(0), side(1));
    case Op::column: {
      const std::string& column = interpreter.instance().program->tables[term.ref].columns[term.ref2].name;
      return fmt::format("'{}' is true for {}", column, side(0));
    }
    default: return "a condition that must be false is true";
  }
}

/// Every alternative is false, and the nearest one gives the amount. The premise of an `implies` is not reported.
Breach alternatives(Interpreter& interpreter, const Term& term) {
  Breach nearest = explain(interpreter, term.args.back());
  for (std::size_t i = term.args.size() - 1; i-- > 0;) {
    if (term.args[i].op == Op::logical_not) continue;
    const Breach other = explain(interpreter, term.args[i]);
    nearest.amount = std::min(nearest.amount, other.amount);
    nearest.detail = other.detail + ", and " + nearest.detail;
  }
  nearest.unserved = false;
  return nearest;
}

}  // namespace

Breach explain(Interpreter& interpreter, const Term& condition) {
  const std::vector<Term>& args = condition.args;
  const auto side = [&](int i) { return shown(interpreter, args[i]); };
  switch (condition.op) {
    case Op::equal: return comparison(interpreter, condition, "==");
    case Op::not_equal: return comparison(interpreter, condition, "!=");
    case Op::less: return comparison(interpreter, condition, "<");
    case Op::less_equal: return comparison(interpreter, condition, "<=");
    case Op::served: return {1, side(0) + " is not served", "", true};
    case Op::used: {
      const int route = static_cast<int>(interpreter.value(args[0]));
      return {1, route_name(interpreter.instance(), condition.ref, route) + " is not used"};
    }
    case Op::together:
      return {1, whereabouts(interpreter, condition.ref, args[0]) + ", but " +
                     whereabouts(interpreter, condition.ref, args[1])};
    case Op::before: {
      const int route = interpreter.view().place(condition.ref, static_cast<int>(interpreter.value(args[0]))).route;
      return {1, fmt::format("{} does not come before {} on {}", side(0), side(1),
                             route_name(interpreter.instance(), condition.ref, route))};
    }
    case Op::contains: return {1, fmt::format("{} is not in {}", side(1), side(0))};
    case Op::subset: return {1, fmt::format("{} is not a subset of {}", side(0), side(1))};
    case Op::column: {
      const std::string& column = interpreter.instance().program->tables[condition.ref].columns[condition.ref2].name;
      return {1, fmt::format("'{}' is false for {}", column, side(0))};
    }
    case Op::logical_not: return {1, why_true(interpreter, args[0])};
    case Op::logical_or: return alternatives(interpreter, condition);
    case Op::logical_and:
      return explain(interpreter, *std::find_if(args.begin(), args.end(),
                                                [&](const Term& part) { return is_false(interpreter.value(part)); }));
    case Op::any: return {1, "no element meets the condition"};
    default: return {1, "the condition does not hold"};
  }
}

std::pair<std::string, std::string> format_apart(double a, double b) {
  int decimals = 2;
  while (!nearly_equal(a, b) && decimals < 7 && format_number(a, decimals) == format_number(b, decimals)) ++decimals;
  return {format_number(a, decimals), format_number(b, decimals)};
}

std::pair<std::string, std::string> format_apart(const Instance& instance, const Type& type, double a, double b) {
  if (!type.clock || !instance.calendar.clock) return format_apart(a, b);
  std::pair times(format_value(instance, type, a), format_value(instance, type, b));
  return times.first != times.second || nearly_equal(a, b) ? times : format_apart(a, b);
}

}  // namespace seqcp::evaluator
