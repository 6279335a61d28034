#include "cp/compiler/normalise/value_rewrites.hpp"

#include <algorithm>

#include "cp/compiler/normalise/lifting.hpp"
#include "cp/compiler/normalise/quantity_sums.hpp"

namespace seqcp::compiler {

namespace {

void list_conjuncts(const Formulas& formulas, Id id, std::vector<Id>& conjuncts) {
  if (!formulas[id].is(Op::logical_and)) return conjuncts.push_back(id);
  for (const Id arg : formulas[id].args) list_conjuncts(formulas, arg, conjuncts);
}

bool is_order(const Formula& formula) { return formula.is(Op::less) || formula.is(Op::less_equal); }

}  // namespace

Id ValueRewrites::simplify(Id id) {
  if (!formulas_[id].decided) return id;
  if (id >= std::ssize(known_)) known_.resize(formulas_.size(), -1);
  if (known_[id] >= 0) return known_[id];
  formulas_.count_step();
  Id result = id;
  if (formulas_[id].is_loop()) {
    result = legs_as_stops(size_as_use(simplify_loop(id)));
  } else {
    std::vector<Id> args = formulas_[id].args;
    for (Id& arg : args) arg = simplify(arg);
    result = with_args(formulas_, id, std::move(args));
    result = formulas_[result].lists_elements() ? simplify_aggregate(result)
             : formulas_[result].is(Op::quantity)
                 ? quantity_at_end(rewriting_, result)
                 : use_outside(use_as_fee(choice_as_hinge(choice_as_extreme(size_as_use(result)))));
  }
  return known_[id] = result;
}

/// On its own route, a visit is served and its vehicle is known.
Id ValueRewrites::simplify_loop(Id id) {
  const Formula loop = formulas_[id];
  Id body = loop.args[1];
  if (is_route_loop(loop) && formulas_.is_constant(loop.args[0])) {
    body = substitute(formulas_, body, [&](Id part) -> std::optional<Id> {
      const Formula& formula = formulas_[part];
      if (!formula.decided) return part;
      if (!reads_plan(formula) || formula.ref != loop.ref || formula.args.empty()) return std::nullopt;
      if (formula.op == Op::used && formula.args[0] == loop.args[0]) return formulas_.constant(1);
      const bool on_route =
          formulas_.is_slot(formula.args[0], loop.ref2) ||
          (loop.form == Formula::Form::over_legs && formulas_.is_slot(formula.args[0], loop.ref2 + 1));
      if (on_route && formula.op == Op::served) return formulas_.constant(1);
      return on_route && formula.op == Op::vehicle ? std::optional(loop.args[0]) : std::nullopt;
    });
  }
  return with_args(formulas_, id, {loop.args[0], simplify_in_loop(body)});
}

/// The other rewrites make loops, whose slots would clash with those around them.
Id ValueRewrites::simplify_in_loop(Id id) {
  if (!formulas_[id].decided) return id;
  if (formulas_[id].is_loop()) return simplify_loop(id);
  formulas_.count_step();
  std::vector<Id> args = formulas_[id].args;
  for (Id& arg : args) arg = simplify_in_loop(arg);
  return choice_as_hinge(choice_as_extreme(size_as_use(with_args(formulas_, id, std::move(args)))));
}

Id ValueRewrites::simplify_aggregate(Id id) {
  const Op op = formulas_[id].op;
  if (!is_aggregate(op)) return id;
  std::vector<Id> elements = formulas_[id].args;
  if (op == Op::sum && rewriting_.infinities.of(id).of_both_signs()) return id;
  for (Id& element : elements) element = without_idle_guard(op, element);
  std::vector<Id> lifted = lift_to_routes(formulas_, rewriting_.node_map, rewriting_.options, op, elements);
  if (lifted != elements) {
    for (Id& element : lifted) element = formulas_[element].is_loop() ? simplify(element) : element;
  }
  return with_args(formulas_, id, std::move(lifted));
}

Id ValueRewrites::without_idle_guard(Op aggregate, Id element) {
  const Formula formula = formulas_[element];
  const auto is_idle = [&](Id guard, Id value) {
    if (!rewriting_.is_guard(guard) || !formulas_[value].decided) return false;
    return is_neutral(formulas_, aggregate, rewriting_.if_false(guard, value));
  };
  if (aggregate == Op::sum && formula.is(Op::multiply)) {
    for (const int side : {0, 1}) {
      if (is_idle(formula.args[side], formula.args[1 - side])) return formula.args[1 - side];
    }
  }
  if (!formula.is(Op::choose) || !is_neutral(formulas_, aggregate, formula.args[2])) return element;
  std::vector<Id> conditions;
  list_conjuncts(formulas_, formula.args[0], conditions);
  if (std::erase_if(conditions, [&](Id condition) { return is_idle(condition, formula.args[1]); }) == 0 &&
      aggregate != Op::sum)
    return element;
  Id condition = formulas_.constant(1);
  for (const Id part : conditions) condition = formulas_.make(Op::logical_and, {condition, part});
  if (conditions.empty()) return without_idle_guard(aggregate, formula.args[1]);
  if (aggregate == Op::sum && (is_order(formulas_[condition]) || formulas_[condition].is(Op::used))) {
    const Id plain =
        use_as_fee(choice_as_hinge(formulas_.make(Op::choose, {condition, formula.args[1], formulas_.constant(0)})));
    if (!formulas_[plain].is(Op::choose)) return plain;
  }
  return formulas_.make(Op::choose, {condition, formula.args[1], formula.args[2]});
}

/// `size(route[v]) > 0`, `min(1, size(route[v]))` and `served(route[v].start)` are `used(route[v])`.
Id ValueRewrites::size_as_use(Id id) {
  const Formula formula = formulas_[id];
  const auto is_one = [&](Id part) { return formulas_.is_constant(part) && formulas_[part].value == 1; };
  if (formula.is(Op::served) && rewriting_.route_of_end_at(id) != none)
    return rewriting_.used(rewriting_.route_of_end_at(id));
  if (formula.op == Op::any && is_route_loop(formula) && is_one(formula.args[1]) && rewriting_.route_at(id) != none)
    return rewriting_.used(rewriting_.route_at(id));
  if (!is_comparison(formula.op) && !formula.is(Op::least)) return id;
  for (const int side : {0, 1}) {
    const Formula& size = formulas_[formula.args[side]];
    const Formula& other = formulas_[formula.args[1 - side]];
    if (size.op != Op::sum || size.form != Formula::Form::over_stops || !is_one(size.args[1])) continue;
    const int route = rewriting_.route_at(formula.args[side]);
    if (route == none || !other.is(Op::constant) || !(other.value < 1 + tolerance)) continue;
    const auto value_at = [&](double stops) {
      return operator_of(formula.op).value(side == 0 ? stops : other.value, side == 0 ? other.value : stops);
    };
    const double empty = value_at(0);
    if (value_at(1) != value_at(2) || value_at(1) + empty != 1 || (empty != 0 && empty != 1)) continue;
    return empty == 0 ? rewriting_.used(route) : rewriting_.negation(rewriting_.used(route));
  }
  return id;
}

/// `if x < y then y else x` is `max(x, y)`. As everywhere, numbers within the tolerance count as equal.
Id ValueRewrites::choice_as_extreme(Id id) {
  const Formula choice = formulas_[id];
  if (!choice.is(Op::choose) || !is_order(formulas_[choice.args[0]])) return id;
  const std::vector<Id> sides = formulas_[choice.args[0]].args;
  if (choice.args[1] == sides[1] && choice.args[2] == sides[0]) return formulas_.make(Op::greatest, sides);
  return choice.args[1] == sides[0] && choice.args[2] == sides[1] ? formulas_.make(Op::least, sides) : id;
}

/// `if x > y then k * (x - y) else 0` is `k * max(0, x - y)`, and so is the same with its branches swapped.
Id ValueRewrites::choice_as_hinge(Id id) {
  const Formula choice = formulas_[id];
  if (!choice.is(Op::choose) || !is_order(formulas_[choice.args[0]])) return id;
  const Id zero = formulas_.constant(0);
  if (choice.args[1] != zero && choice.args[2] != zero) return id;
  const std::vector<Id> sides = formulas_[choice.args[0]].args;
  const bool swapped = choice.args[1] == zero;
  LinearForm excess = rewriting_.linear(sides[swapped ? 0 : 1]);
  excess.add(formulas_, sides[swapped ? 1 : 0], -1);
  LinearForm value = rewriting_.linear(choice.args[swapped ? 2 : 1]);
  if (!excess.sane() || !value.sane() || excess.parts.empty() || value.parts.size() != excess.parts.size()) return id;
  std::ranges::sort(excess.parts);
  std::ranges::sort(value.parts);
  const double factor = value.parts[0].weight / excess.parts[0].weight;
  const auto is_multiple = [&](const LinearForm::Part& one, const LinearForm::Part& other) {
    return one.formula == other.formula && one.weight == factor * other.weight;
  };
  if (!(factor > 0 && factor < infinity) || !std::ranges::equal(value.parts, excess.parts, is_multiple) ||
      value.constant != factor * excess.constant)
    return id;
  const Id difference = rewriting_.formula_of(excess);
  if (rewriting_.infinities.of(difference).of_both_signs()) return id;
  return rewriting_.formula_of({{{formulas_.make(Op::greatest, {zero, difference}), factor}}, 0});
}

/// `if used(route[v]) then fee + length(...) else 0` is `fee * used(route[v]) + length(...)`. So is the product.
Id ValueRewrites::use_as_fee(Id id) {
  const Formula formula = formulas_[id];
  if (!formula.is(Op::choose) && !formula.is(Op::multiply)) return id;
  const int side = formula.op == Op::multiply && formulas_[formula.args[1]].is(Op::used) ? 1 : 0;
  const Id used = formula.args[side];
  const Id value = formula.args[1 - side];
  if (!formulas_[used].is(Op::used) || !rewriting_.is_guard(used) || !formulas_[value].decided) return id;
  const Id otherwise = formula.op == Op::choose ? formula.args[2] : formulas_.constant(0);
  const Id unused = rewriting_.if_false(used, value);
  if (!formulas_.is_constant(otherwise) || !formulas_.is_constant(unused)) return id;
  const double fee = formulas_[unused].value - formulas_[otherwise].value;
  LinearForm form = rewriting_.linear(value);
  if (!std::isfinite(fee) || !form.sane()) return id;
  form.constant -= fee;
  if (fee != 0) form.add(formulas_, used, fee);
  return rewriting_.formula_of(form);
}

/// An operation on what is absent on an unused route is absent there itself. This brings the test to where it may be
/// dropped.
Id ValueRewrites::use_outside(Id id) {
  const Formula& formula = formulas_[id];
  if (!is_scalar(formula.op) || formula.form != Formula::Form::plain) return id;
  const auto is_guarded = [&](Id arg) {
    const Formula& choice = formulas_[arg];
    return choice.is(Op::choose) && formulas_[choice.args[0]].is(Op::used) &&
           is_always_absent(formulas_, choice.args[2]);
  };
  const auto guarded = std::ranges::find_if(formula.args, is_guarded);
  if (guarded == formula.args.end()) return id;
  const Id used = formulas_[*guarded].args[0];
  std::vector<Id> args = formula.args;
  for (Id& arg : args) {
    if (is_guarded(arg) && formulas_[arg].args[0] == used) arg = formulas_[arg].args[1];
  }
  const Id inner = with_args(formulas_, id, std::move(args));
  return formulas_.make(Op::choose, {used, inner, formulas_.constant(absent)});
}

/// What a sum over legs reads of one end alone is a sum over stops, and an amount for the route's end. Data stays with
/// the data of the whole leg, as one matrix holds both.
Id ValueRewrites::legs_as_stops(Id id) {
  const Formula loop = formulas_[id];
  const int route = loop.op == Op::sum && loop.form == Formula::Form::over_legs ? rewriting_.route_at(id) : none;
  if (route == none) return id;
  const LinearForm form = rewriting_.linear(loop.args[1]);
  const auto is_present = [&](const LinearForm::Part& part) { return rewriting_.always_present(part.formula); };
  const auto is_of_one_end = [&](const LinearForm::Part& part) { return formulas_[part.formula].free_slots < 3; };
  const auto reads_time = [&](const LinearForm::Part& part) {
    return is_of_one_end(part) && reads_only_real_variables(formulas_, part.formula);
  };
  const bool only_ends = !formulas_[loop.args[1]].decided && std::ranges::all_of(form.parts, is_of_one_end);
  if (!only_ends && std::ranges::none_of(form.parts, reads_time)) return id;
  if (!form.sane() || !std::isfinite(form.constant) || !std::ranges::all_of(form.parts, is_present) ||
      rewriting_.infinities.of(id).of_both_signs())
    return id;

  LinearForm of_legs{{}, only_ends ? 0 : form.constant};
  LinearForm of_stops{{}, only_ends ? form.constant : 0};
  LinearForm of_ends = of_stops;
  for (const LinearForm::Part& part : form.parts) {
    if (!only_ends && !reads_time(part)) {
      of_legs.parts.push_back(part);
      continue;
    }
    const int slot = formulas_[part.formula].free_slots == 2 ? 1 : 0;
    const int end = slot == 1 ? rewriting_.node_map.end(route) : rewriting_.node_map.start(route);
    of_stops.add(formulas_, with_slot(formulas_, part.formula, slot, slot_formula(formulas_, 0)), part.weight);
    of_ends.add(formulas_, with_slot(formulas_, part.formula, slot, rewriting_.visit(end)), part.weight);
  }
  const Id at_ends = rewriting_.formula_of(of_ends);
  const Id used = rewriting_.used(route);
  LinearForm total;
  total.add(formulas_, rewriting_.loop(Op::sum, Formula::Form::over_legs, route, rewriting_.formula_of(of_legs)), 1);
  total.add(formulas_, rewriting_.loop(Op::sum, Formula::Form::over_stops, route, rewriting_.formula_of(of_stops)), 1);
  if (!formulas_.is_constant(at_ends)) {
    total.add(formulas_, formulas_.make(Op::choose, {used, at_ends, formulas_.constant(0)}), 1);
  } else if (formulas_[at_ends].value != 0) {
    total.add(formulas_, formulas_.make(Op::multiply, {at_ends, used}), 1);
  }
  return rewriting_.formula_of(total);
}

}  // namespace seqcp::compiler
