#include "cp/compiler/recognise/cost_shapes.hpp"

#include <algorithm>

#include "cp/compiler/normalise/substitution.hpp"
#include "propagators/core/tuning.hpp"

namespace seqcp::compiler {

void CostShapes::add(const Piece& cost) {
  const Formula& formula = formulas_[cost.formula];
  if (cost.weight == 0) return;
  if (formula.is(Op::constant)) {
    blueprint_.cost_offsets[cost.level] += is_absent(formula.value) ? 0 : cost.weight * formula.value;
  } else if (formula.is(Op::sum)) {
    for (const Id element : std::vector<Id>(formula.args)) add(cost.part(element, cost.weight));
  } else if (formula.is(Op::choose) && is_fee(formula)) {
    add(cost.part(formula.args[0], cost.weight * formulas_[formula.args[1]].value));
  } else if (!take_route_sum(cost) && !take_single_visit(cost)) {
    const Presence presence = presence_of(cost.formula);
    if (!(presence == unclear ? take_lone_time_cost(cost) : take_parts(cost, presence)))
      blueprint_.costs.push_back(cost);
  }
}

/// `fee ... where used(route[v])` is `fee * used(route[v])`.
bool CostShapes::is_fee(const Formula& choice) const {
  const Formula& fee = formulas_[choice.args[1]];
  const Formula& otherwise = formulas_[choice.args[2]];
  return formulas_[choice.args[0]].is(Op::used) && fee.is(Op::constant) && std::isfinite(fee.value) &&
         otherwise.is(Op::constant) && (is_absent(otherwise.value) || otherwise.value == 0);
}

CostShapes::Presence CostShapes::presence_of_node(int node) const {
  if (node == none) return unclear;
  if (node >= node_map_.visits()) return node_map_.start(node_map_.route_of_end(node));
  return blueprint_.wanted(node) ? always : blueprint_.request_of[node];
}

CostShapes::Presence CostShapes::presence_of(Id id) const {
  const Formula& formula = formulas_[id];
  const auto is_always = [&](Id arg) { return presence_of(arg) == always; };
  const auto is_finite = [&](Id arg) { return !formulas_.is_constant(arg) || std::isfinite(formulas_[arg].value); };
  if (formula.is(Op::constant)) return is_absent(formula.value) ? unclear : always;
  if (formula.op == Op::sum || formula.op == Op::all || formula.op == Op::any) return always;
  if (formula.is(Op::minimum) || formula.is(Op::maximum))
    return std::ranges::any_of(formula.args, is_always) ? always : unclear;
  if (formula.form != Formula::Form::plain) return unclear;
  switch (formula.op) {
    case Op::logical_and:
    case Op::logical_or:
    case Op::choose:
    case Op::served:
    case Op::used:
    case Op::together: return std::ranges::all_of(formula.args, is_always) ? always : unclear;
    case Op::variable: {
      if (!formulas_.is_constant(formula.args[0])) return unclear;
      if (node_map_.families_of(formula.ref).empty()) return always;
      const std::vector<int> nodes =
          node_map_.nodes_of(formula.ref, static_cast<int>(formulas_[formula.args[0]].value));
      return node_map_.families_of(formula.ref).size() == 1 ? presence_of_node(nodes.front()) : unclear;
    }
    case Op::vehicle:
    case Op::position:
    case Op::load: return presence_of_node(shapes_.node_at(formula));
    case Op::divide:
    case Op::modulo:
      if (!formulas_.is_constant(formula.args[1]) || formulas_[formula.args[1]].value == 0) return unclear;
      break;
    default:
      if (reads_plan(formula) || operator_of(formula.op).absence != Absence::strict) return unclear;
  }
  if (kind_of(formula.op) == OpKind::arithmetic && !std::ranges::all_of(formula.args, is_finite)) return unclear;
  Presence presence = always;
  for (const Id arg : formula.args) {
    const Presence own = presence_of(arg);
    if (own != always) presence = presence == always || presence == own ? own : unclear;
  }
  return presence;
}

bool CostShapes::take_single_visit(const Piece& cost) {
  const int visit = shapes_.only_visit(cost.formula);
  if (visit == none) return false;
  const auto cost_on = [&](int route) {
    const bool possible = route == none || node_map_.route(route).family == node_map_.node(visit).family;
    return possible ? cost.weight * accumulate(Op::sum, 0, shapes_.value_on(cost.formula, visit, route)) : 0;
  };
  std::vector<double> costs;
  const bool alike = shapes_.same_on_every_route(cost.formula);
  for (int route = none; route < node_map_.routes(); ++route)
    costs.push_back(alike && route > 0 ? costs.back() : cost_on(route));
  if (!std::ranges::all_of(costs, [](double value) { return std::isfinite(value); })) return false;
  shapes_.choices(visit, cost.level).left_out += costs.front();
  for (int route = 0; route < node_map_.routes(); ++route) {
    if (costs[route + 1] != 0) shapes_.choices_by_route(visit, cost.level).on_route[route] += costs[route + 1];
  }
  blueprint_.assignment_labels.insert(cost.label);
  return true;
}

bool CostShapes::take_route_sum(const Piece& cost) {
  const Formula& formula = formulas_[cost.formula];
  if (formula.op == Op::used && cost.weight > 0 && shapes_.route_at(formula) != none) {
    shapes_.measure(shapes_.route_at(formula), {.legs = {}, .opening = cost.weight, .opening_level = cost.level},
                    cost.label);
    return true;
  }
  const int route = shapes_.route_of_sum(cost.formula);
  if (route == none) return false;
  const int family = formula.ref;
  if (formula.form == Formula::Form::over_stops) {
    const std::vector<double> costs = shapes_.by_visit(family, formula.args[1]);
    if (!std::ranges::all_of(costs, [](double value) { return std::isfinite(value); })) return false;
    for (int visit = 0; visit < node_map_.visits(); ++visit) {
      if (costs[visit] != 0) shapes_.choices_by_route(visit, cost.level).on_route[route] += cost.weight * costs[visit];
    }
    blueprint_.assignment_labels.insert(cost.label);
    return true;
  }
  // A factor stays outside, so that routes with different rates share one matrix.
  LinearForm leg = shapes_.parts_of_leg(formula.args[1], cost.weight);
  const auto is_of_leg = [&](const LinearForm::Part& part) { return formulas_[part.formula].free_slots == 3; };
  const auto main = std::ranges::find_if(leg.parts, is_of_leg);
  const double factor = main != leg.parts.end() ? std::abs(main->weight)
                        : leg.parts.size() == 1 ? std::abs(leg.parts[0].weight)
                                                : 1;
  if (factor == 0) return (leg.parts.size() == 1 && leg.constant == 0) || take_leg_parts(cost, route, leg);
  LinearForm unit{leg.parts, leg.constant / factor};
  for (LinearForm::Part& part : unit.parts) part.weight /= factor;
  if (const std::optional<Matrix> matrix = shapes_.tabulate({family, {{unit.parts, unit.constant}}, false, true, {}})) {
    shapes_.measure(route, {.legs = *matrix, .weight = factor, .weight_level = cost.level}, cost.label);
    return true;
  }
  return take_leg_parts(cost, route, leg);
}

/// A prize at a leg's end makes the leg negative, which no matrix may be. As a cost of that stop it may.
bool CostShapes::take_leg_parts(const Piece& cost, int route, const LinearForm& leg) {
  Formulas& formulas = shapes_.formulas;
  const auto is_of_leg = [&](const LinearForm::Part& part) { return formulas[part.formula].free_slots == 3; };
  const auto is_negative_leg = [&](const LinearForm::Part& part) { return is_of_leg(part) && part.weight < 0; };
  if ((leg.parts.size() < 2 && leg.constant == 0) || std::ranges::any_of(leg.parts, is_negative_leg)) return false;
  const Formula loop = formulas[cost.formula];
  const auto add_at_stops = [&](Id amount, int slot, double weight) {
    const Id of_stop = with_slot(formulas, amount, slot, slot_formula(formulas, 0));
    add(cost.part(formulas.make(Op::sum, {loop.args[0], of_stop}, loop.ref, 0, Formula::Form::over_stops), weight));
    const Id end = formulas.constant(node_map_.node(slot == 0 ? node_map_.start(route) : node_map_.end(route)).index);
    const Id used = formulas.make(Op::used, {loop.args[0]}, loop.ref);
    add(cost.part(formulas.make(Op::choose, {used, with_slot(formulas, amount, slot, end), formulas.constant(0)}),
                  weight));
  };
  for (const LinearForm::Part& part : leg.parts) {
    if (is_of_leg(part)) add(cost.part(with_args(formulas, cost.formula, {loop.args[0], part.formula}), part.weight));
    if (!is_of_leg(part)) add_at_stops(part.formula, formulas[part.formula].free_slots == 2 ? 1 : 0, part.weight);
  }
  if (leg.constant != 0) add_at_stops(formulas.constant(1), 0, leg.constant);
  return true;
}

/// A schedule skips a cost unless both its points are served, as the language does.
bool CostShapes::take_lone_time_cost(const Piece& cost) {
  LinearForm form;
  form.add(formulas_, cost.formula, cost.weight);
  if (const auto difference = times_.as_difference(form); difference && can_charge(*difference, true)) {
    charge(*difference, true, cost);
    return true;
  }
  TimeCosts costs;
  if (form.parts.size() != 1 || form.constant != 0 ||
      !read_time_cost(form.parts[0].formula, form.parts[0].weight, costs))
    return false;
  if (costs.linear.constant != 0) return false;
  std::erase_if(costs.linear.parts, [](const LinearForm::Part& part) { return part.weight == 0; });
  const auto linear = times_.as_difference(costs.linear);
  if (!costs.linear.parts.empty() && !linear) return false;
  if (linear && (costs.hinges.empty() ||
                 std::minmax(linear->from, linear->to) != std::minmax(costs.hinges[0].from, costs.hinges[0].to)))
    return false;
  if (linear) charge(*linear, true, cost);
  for (const TimeShapes::Difference& hinge : costs.hinges) charge(hinge, false, cost);
  return true;
}

/// A sum may be taken apart if each part is present exactly when the sum is, or is 0 otherwise.
bool CostShapes::take_parts(const Piece& cost, Presence presence) {
  LinearForm form;
  form.add(formulas_, cost.formula, cost.weight);
  if (!form.sane() || !std::isfinite(form.constant)) return false;
  TimeCosts time_costs;
  std::vector<Piece> others;
  for (const auto [formula, weight] : form.parts) {
    const bool of_route = formulas_[formula].op == Op::used || shapes_.route_of_sum(formula) != none;
    const int route = of_route ? shapes_.route_at(formulas_[formula]) : none;
    if (presence_of(formula) != presence && (route == none || node_map_.start(route) != presence)) return false;
    TimeCosts with_part = time_costs;
    if (read_time_cost(formula, weight, with_part)) {
      time_costs = std::move(with_part);
    } else if (formula == cost.formula) {
      return false;
    } else {
      others.push_back(cost.part(formula, weight));
    }
  }
  // Each time must also be present exactly when the sum is.
  const auto stray = [&](const LinearForm::Part& part) {
    return part.weight != 0 && presence_of(part.formula) != presence;
  };
  if (std::ranges::any_of(time_costs.linear.parts, stray)) return false;

  const double constant = form.constant + time_costs.linear.constant;
  if (presence == always) {
    blueprint_.cost_offsets[cost.level] += constant;
  } else if (constant != 0) {
    const auto [family, visit] = node_map_.node(presence);
    const Id when =
        presence < node_map_.visits()
            ? formulas_.make(Op::served, {formulas_.constant(visit)}, family)
            : formulas_.make(Op::used, {formulas_.constant(node_map_.route(node_map_.route_of_end(presence)).index)},
                             family);
    others.push_back(cost.part(when, constant));
  }
  charge_all(std::move(time_costs), cost);
  for (const Piece& other : others) add(other);
  return true;
}

/// Reads a time, or a convex kink between two linear forms of times: max(x, y) is y + max(0, x - y).
bool CostShapes::read_time_cost(Id id, double weight, TimeCosts& costs) const {
  const Formula& formula = formulas_[id];
  const auto is_chargeable_time = [&](const LinearForm::Part& part) {
    const auto alone = times_.as_difference({{{part.formula, 1}}, 0});
    return alone && can_charge(*alone, true);
  };
  if (is_chargeable_time({id, weight})) {
    costs.linear.add(formulas_, id, weight);
    return true;
  }
  const bool convex = weight > 0 ? formula.is(Op::greatest) || formula.is(Op::abs) : formula.is(Op::least);
  if (!convex) return false;
  LinearForm first;
  LinearForm second;
  first.add(formulas_, formula.args.front(), weight);
  second.add(formulas_, formula.args.back(), formula.op == Op::abs ? -weight : weight);
  if (first.parts.size() < second.parts.size()) std::swap(first, second);
  if (!first.sane() || !second.sane() || !std::isfinite(second.constant) || first.constant == infinity) return false;
  if (!std::ranges::all_of(second.parts, is_chargeable_time)) return false;
  for (const auto [part, part_weight] : second.parts) {
    first.add(formulas_, part, -part_weight);
    costs.linear.add(formulas_, part, part_weight);
  }
  first.constant -= second.constant;
  costs.linear.constant += second.constant;
  const auto hinge = times_.as_difference(first);
  if (!hinge || !can_charge(*hinge, false)) return false;
  if (hinge->gap > -infinity) costs.hinges.push_back(*hinge);
  return true;
}

void CostShapes::gather_time_costs(Id id, double weight, TimeCosts& costs) const {
  LinearForm form;
  form.add(formulas_, id, weight);
  for (const auto [formula, part_weight] : form.sane() ? form.parts : std::vector<LinearForm::Part>()) {
    if (formulas_[formula].is(Op::sum)) {
      for (const Id element : formulas_[formula].args) gather_time_costs(element, part_weight, costs);
    } else if (TimeCosts own; read_time_cost(formula, part_weight, own)) {
      for (const auto [time, time_weight] : own.linear.parts) costs.linear.add(formulas_, time, time_weight);
      costs.hinges.insert(costs.hinges.end(), own.hinges.begin(), own.hinges.end());
    }
  }
}

void CostShapes::lean_towards(const Piece& rule) {
  const Formula& comparison = formulas_[rule.formula];
  if (comparison.op != Op::less && comparison.op != Op::less_equal) return;
  TimeCosts costs;
  gather_time_costs(comparison.args[0], tuning::compile::time_guide_weight, costs);
  gather_time_costs(comparison.args[1], -tuning::compile::time_guide_weight, costs);
  // A rule on one or two times needs no guide, as repair shifts them directly.
  if (costs.linear.parts.size() + costs.hinges.size() > 2)
    charge_all(std::move(costs),
               {rule.formula, rule.label, tuning::compile::time_guide_weight, blueprint_.levels() - 1});
}

bool CostShapes::can_charge(const TimeShapes::Difference& difference, bool linear) const {
  // A kink between integers would pull an integer time to a fraction.
  const bool on_grid =
      linear || !blueprint_.schedules[difference.schedule].integer || difference.gap == std::floor(difference.gap);
  return difference.from.size() == 1 && difference.to.size() == 1 && on_grid &&
         (!linear || std::isfinite(difference.gap));
}

void CostShapes::charge(const TimeShapes::Difference& difference, bool linear, const Piece& cost) {
  Blueprint::Schedule& schedule = blueprint_.schedules[difference.schedule];
  schedule.table.costs.push_back(
      {{difference.from[0], difference.to[0], difference.gap}, difference.weight, linear, cost.level});
  schedule.labels.insert(cost.label);
}

/// Times of opposite sign are paired into durations, which mean something on a partial plan too.
void CostShapes::charge_all(TimeCosts costs, const Piece& cost) {
  for (const TimeShapes::Difference& hinge : costs.hinges) charge(hinge, false, cost);
  for (LinearForm::Part& part : costs.linear.parts) {
    for (LinearForm::Part& other : costs.linear.parts) {
      const double shared = std::min(part.weight, -other.weight);
      const auto duration =
          shared > 0 ? times_.as_difference({{{part.formula, shared}, {other.formula, -shared}}, 0}) : std::nullopt;
      if (!duration) continue;
      charge(*duration, true, cost);
      part.weight -= shared;
      other.weight += shared;
    }
  }
  for (const LinearForm::Part& part : costs.linear.parts) {
    if (const auto alone = times_.as_difference({{part}, 0})) charge(*alone, true, cost);
  }
}

}  // namespace seqcp::compiler
