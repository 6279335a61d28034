#include "cp/formula/pair_condition.hpp"

#include <algorithm>

namespace seqcp::compiler {

namespace {

/// The one side that the formula reads, or -1.
int side_read_by(const Formula& formula) {
  for (const int side : {0, 1}) {
    if (formula.free_slots == std::uint64_t{1} << pair_slots[side]) return side;
  }
  return -1;
}

}  // namespace

void list_literals(const Formulas& formulas, Id condition, bool value, std::vector<Literal>& literals) {
  const Formula& formula = formulas[condition];
  if (formula.is(Op::logical_not)) return list_literals(formulas, formula.args[0], !value, literals);
  if (!formula.is(value ? Op::logical_and : Op::logical_or)) return literals.push_back({condition, value});
  for (const Id part : formula.args) list_literals(formulas, part, value, literals);
}

Id with_slots(Formulas& formulas, Id id, std::array<Id, 3> values) {
  Formula formula = formulas[id];
  if (formula.free_slots == 0) return id;
  if (formula.is(Op::bound))
    return formula.ref < std::ssize(values) && values[formula.ref] >= 0 ? values[formula.ref] : id;
  for (Id& arg : formula.args) arg = with_slots(formulas, arg, values);
  return formulas.make(formula.op, std::move(formula.args), formula.ref, formula.ref2, formula.form);
}

std::optional<PairCondition> PairCondition::of(const Formulas& formulas, int family,
                                               const std::vector<Literal>& literals) {
  PairCondition condition;
  for (const Literal& literal : literals) {
    const Formula& formula = formulas[literal.formula];
    if (!formula.decided) {
      const int side = side_read_by(formula);
      (side < 0 ? condition.joint : condition.sides[side]).push_back(literal);
    } else if (condition.take_order(formulas, family, literal.formula)) {
      condition.order.push_back(literal);
    } else {
      return std::nullopt;
    }
  }
  return condition;
}

bool PairCondition::take_visit(const Formulas& formulas, Id visit) {
  const int side = side_read_by(formulas[visit]);
  if (side < 0 || formulas[visit].decided) return false;
  if (std::ranges::count(visits[side], visit) == 0) visits[side].push_back(visit);
  return visits[side].size() <= 2;
}

bool PairCondition::take_order(const Formulas& formulas, int family, Id condition) {
  const Formula& formula = formulas[condition];
  const auto takes_visits = [&](const Formula& word) {
    return word.ref == family && std::ranges::all_of(word.args, [&](Id arg) { return take_visit(formulas, arg); });
  };
  if (formula.is(Op::before) || formula.is(Op::together) || formula.is(Op::served)) return takes_visits(formula);
  const bool equates = formula.is(Op::equal) || formula.is(Op::not_equal);
  if (is_comparison(formula.op)) {
    const Formula& left = formulas[formula.args[0]];
    const Formula& right = formulas[formula.args[1]];
    if (left.op == right.op && (left.is(Op::position) || (left.is(Op::vehicle) && equates)))
      return takes_visits(left) && takes_visits(right);
  }
  return (equates || formula.is(Op::logical_not) || formula.is(Op::logical_and) || formula.is(Op::logical_or)) &&
         std::ranges::all_of(formula.args, [&](Id arg) { return take_order(formulas, family, arg); });
}

bool PairCondition::broken_at(const Formulas& formulas, const Positions& positions) const {
  return std::ranges::all_of(order, [&](const Literal& literal) {
    return (value_at(formulas, literal.formula, positions) != 0) == literal.value;
  });
}

int PairCondition::value_at(const Formulas& formulas, Id id, const Positions& positions) const {
  const Formula& formula = formulas[id];
  const auto position = [&](Id visit) {
    const int side = side_read_by(formulas[visit]);
    return positions[side][visit == visits[side].front() ? 0 : 1];
  };
  if (formula.op == Op::position) return position(formula.args[0]);
  if (formula.op == Op::before) return position(formula.args[0]) < position(formula.args[1]) ? 1 : 0;
  if (reads_plan(formula)) return 1;  // all are served, and by one vehicle
  const int a = value_at(formulas, formula.args.front(), positions);
  const int b = value_at(formulas, formula.args.back(), positions);
  switch (formula.op) {
    case Op::logical_not: return 1 - a;
    case Op::logical_and: return a & b;
    case Op::logical_or: return a | b;
    default: return operator_of(formula.op).value(a, b) != 0 ? 1 : 0;
  }
}

}  // namespace seqcp::compiler
