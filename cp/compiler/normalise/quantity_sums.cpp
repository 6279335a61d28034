#include "cp/compiler/normalise/quantity_sums.hpp"

#include <algorithm>

#include "cp/formula/support.hpp"

namespace seqcp::compiler {

namespace {

/// The start value, fit to stand outside all loops. It must not read quantities, so that it means the same there.
std::optional<Id> start_value(Rewriting& rewriting, int quantity, int route) {
  const Id start = rewriting.blueprint.quantities[quantity][route].start;
  bool plain = start >= 0 && rewriting.formulas[start].free_slots == 0;
  if (plain)
    for_each_part(rewriting.formulas, start,
                  [&](Id part) { plain = plain && rewriting.formulas[part].op != Op::quantity; });
  return plain ? std::optional(with_slots_moved(rewriting.formulas, start, -2)) : std::nullopt;
}

/// The quantity on a used route, after its last leg or before it.
std::optional<Id> last_value(Rewriting& rewriting, int quantity, int route, bool at_end) {
  Formulas& formulas = rewriting.formulas;
  const std::optional<Id> start = start_value(rewriting, quantity, route);
  const std::optional<Id> amount = start ? amount_added(rewriting, quantity, route) : std::nullopt;
  if (!amount) return std::nullopt;
  const NodeMap& node_map = rewriting.node_map;
  LinearForm total = rewriting.linear(*start);
  const std::uint64_t slots = formulas[*amount].free_slots;
  if (slots == 0 || slots == 2 || (slots == 1 && at_end)) {
    const int slot = slots == 1 ? 0 : 1;
    const Id of_stop = with_slot(formulas, *amount, slot, slot_formula(formulas, 0));
    const int end = slot == 0 ? node_map.start(route) : node_map.end(route);
    total.add(formulas, rewriting.loop(Op::sum, Formula::Form::over_stops, route, of_stop), 1);
    if (at_end) total.add(formulas, with_slot(formulas, *amount, slot, rewriting.visit(end)), 1);
  } else {
    const int table = node_map.instance().program->families[node_map.route(route).family].table;
    const Id counts = at_end ? formulas.constant(1) : formulas.make(Op::visitable, {slot_formula(formulas, 1)}, table);
    const Id of_leg = formulas.make(Op::choose, {counts, *amount, formulas.constant(0)});
    total.add(formulas, rewriting.loop(Op::sum, Formula::Form::over_legs, route, of_leg), 1);
  }
  if (!total.sane()) return std::nullopt;
  const Id value = rewriting.formula_of(total);
  return rewriting.infinities.of(value).of_both_signs() ? std::nullopt : std::optional(value);
}

}  // namespace

std::optional<QuantityForm> as_quantity_form(const Formulas& formulas, LinearForm form) {
  const auto is_decided = [&](const LinearForm::Part& part) { return formulas[part.formula].decided; };
  if (!form.sane() || std::ranges::count_if(form.parts, is_decided) != 1) return std::nullopt;
  const LinearForm::Part part = *std::ranges::find_if(form.parts, is_decided);
  const Formula& quantity = formulas[part.formula];
  if (!quantity.is(Op::quantity) || !formulas[quantity.args[0]].is(Op::bound) || part.weight == 0) return std::nullopt;
  std::erase_if(form.parts, is_decided);
  return QuantityForm{quantity.ref, formulas[quantity.args[0]].ref, part.weight, std::move(form)};
}

bool advance_over_leg(QuantityForm& form, const LinearForm& amount) {
  LinearForm rest = form.rest;
  for (const auto [formula, weight] : amount.parts) {
    if (std::erase(rest.parts, LinearForm::Part{formula, form.weight * weight}) == 0) return false;
  }
  if (form.slot != 0 || amount.parts.empty() || !std::isfinite(amount.constant)) return false;
  rest.constant -= form.weight * amount.constant;
  form = {form.quantity, 1, form.weight, std::move(rest)};
  return true;
}

std::optional<Id> amount_added(Rewriting& rewriting, int quantity, int route) {
  const Id step = rewriting.blueprint.quantities[quantity][route].step;
  const auto form = step < 0 ? std::nullopt : as_quantity_form(rewriting.formulas, rewriting.linear(step));
  if (!form || form->quantity != quantity || form->slot != 0 || form->weight != 1) return std::nullopt;
  const Id amount = rewriting.formula_of(form->rest);
  return rewriting.always_present(amount) ? std::optional(amount) : std::nullopt;
}

Id quantity_at_end(Rewriting& rewriting, Id quantity) {
  Formulas& formulas = rewriting.formulas;
  const int route = rewriting.route_of_end_at(quantity);
  if (route == none) return quantity;
  const int ref = formulas[quantity].ref;
  const Id visit = formulas[quantity].args[0];
  const std::optional<Id> value = visit == rewriting.visit(rewriting.node_map.start(route))
                                      ? start_value(rewriting, ref, route)
                                      : last_value(rewriting, ref, route, true);
  return value ? formulas.make(Op::choose, {rewriting.used(route), *value, formulas.constant(absent)}) : quantity;
}

std::optional<Id> limit_on_last_value(Rewriting& rewriting, Id loop) {
  Formulas& formulas = rewriting.formulas;
  const Formula all = formulas[loop];
  const int route = all.op == Op::all && is_route_loop(all) ? rewriting.route_at(loop) : none;
  if (route == none) return std::nullopt;
  const Formula limit = formulas[all.args[1]];
  if (!limit.is(Op::less_equal) && !limit.is(Op::less)) return std::nullopt;
  std::optional<QuantityForm> form = as_quantity_form(formulas, difference_of(formulas, limit));
  const std::optional<Id> amount = form ? amount_added(rewriting, form->quantity, route) : std::nullopt;
  if (!amount) return std::nullopt;
  if (all.form == Formula::Form::over_legs) advance_over_leg(*form, rewriting.linear(*amount));
  if (!form->rest.parts.empty()) return std::nullopt;

  const auto holds_at = [&](Id value) {
    LinearForm difference = rewriting.linear(value, form->weight);
    difference.constant += form->rest.constant;
    return difference.sane() ? std::optional(rewriting.comparison(limit.op, difference)) : std::nullopt;
  };
  const Range steps = rewriting.ranges.of(*amount);
  if (form->weight > 0 ? steps.high <= 0 : steps.low >= 0) {
    const std::optional<Id> start = start_value(rewriting, form->quantity, route);
    const std::optional<Id> first = start ? holds_at(*start) : std::nullopt;
    if (first && formulas.is_constant(*first) && formulas[*first].value == 1) return first;
  }
  if (form->weight > 0 ? steps.low < 0 : steps.high > 0) return std::nullopt;
  const std::optional<Id> last = last_value(rewriting, form->quantity, route, form->slot == 1);
  // A limit that is infinite may cancel against the last value, and yet not against an earlier one.
  const std::optional<Id> condition = last && form->rest.constant < infinity ? holds_at(*last) : std::nullopt;
  if (!condition) return std::nullopt;
  return formulas.make(Op::logical_or, {rewriting.negation(rewriting.used(route)), *condition});
}

}  // namespace seqcp::compiler
