#include "cp/compiler/recognise/rule_shapes.hpp"

#include <algorithm>

#include "cp/compiler/normalise/spell_out.hpp"
#include "cp/compiler/normalise/substitution.hpp"
#include "cp/compiler/recognise/nesting_shapes.hpp"
#include "cp/compiler/recognise/selection_shapes.hpp"
#include "cp/formula/calculator.hpp"
#include "propagators/core/classes.hpp"
#include "propagators/core/tuning.hpp"

namespace seqcp::compiler {

namespace {

using Form = Formula::Form;

}  // namespace

void split_rule(Formulas& formulas, Id rule, int label, std::vector<Piece>& pieces) {
  const Formula formula = formulas[rule];
  const auto is_absent_part = [&](Id id) { return is_always_absent(formulas, id); };
  // Such a rule is never false. It may hold a constraint, which has no value as a formula.
  if (formula.is(Op::logical_or) && std::ranges::any_of(formula.args, is_absent_part)) return;
  if (formula.is(Op::logical_and) || formula.is(Op::all)) {
    for (const Id part : formula.args) split_rule(formulas, part, label, pieces);
  } else if (formula.op == Op::all) {
    std::vector<Piece> parts;
    split_rule(formulas, formula.args[1], label, parts);
    for (const Piece& part : parts) {
      pieces.push_back(
          {formulas.make(Op::all, {formula.args[0], part.formula}, formula.ref, formula.ref2, formula.form), label});
    }
  } else if (!formula.is(Op::constant) || formula.value == 0) {
    pieces.push_back({rule, label});
  }
}

RuleShapes::RuleShapes(Shapes& shapes, TimeShapes& times)
    : shapes_(shapes),
      times_(times),
      formulas_(shapes.formulas),
      node_map_(shapes.node_map),
      blueprint_(shapes.blueprint) {
  const Instance& instance = node_map_.instance();
  for (int load = 0; load < std::ssize(instance.loads); ++load) {
    Blueprint::LoadLimit& load_limit = blueprint_.load_limits.emplace_back();
    load_limit.limits.assign(node_map_.routes(), infinity);
    const int family = instance.program->loads[load].family;
    for (const auto [pickup, drop, amount] : instance.loads[load].items) {
      const int from = node_map_.node_of(family, pickup);
      const int to = node_map_.node_of(family, drop);
      if (shapes_.is_stop(from)) load_limit.cargo.push_back({from, shapes_.is_stop(to) ? to : none, amount});
      if (pickup == no_row && shapes_.is_stop(to)) load_limit.cargo.push_back({none, to, amount});
    }
  }
  for (int visit = 0; instance.families.size() > 1 && visit < node_map_.visits(); ++visit) {
    for (int route = 0; route < node_map_.routes(); ++route) {
      if (node_map_.route(route).family != node_map_.node(visit).family)
        shapes_.choices_by_route(visit).on_route[route] = infinity;
    }
  }
}

void RuleShapes::add(const Piece& rule) {
  const Op op = formulas_[rule.formula].op;
  if (op == Op::partition) return take_partition(rule);
  if (op == Op::capacity) return take_capacity(rule);
  if (op == Op::reservoir) return take_reservoir(rule);
  if (op == Op::nested) return take_nested(rule);
  if (op == Op::registered) return take_registered(rule);
  if (is_constraint(op)) return take_global(rule);
  if (op == Op::constant) {
    blueprint_.impossible = true;
    return;
  }
  if (take_pair(rule) || times_.take(rule) || take_route_sum(rule) || take_stop_condition(rule) ||
      take_single_visit(rule))
    return;
  blueprint_.rules.push_back(rule);
  if (is_comparison(op)) blueprint_.gecode_rules.push_back(rule);
}

void RuleShapes::take_partition(const Piece& rule) {
  const int family = formulas_[rule.formula].ref;
  const Table& table = node_map_.instance().tables[node_map_.instance().program->families[family].table];
  blueprint_.assignment_labels.insert(rule.label);
  for (int visit = 0; visit < node_map_.visits(); ++visit) {
    const auto [own_family, index] = node_map_.node(visit);
    if (own_family == family && !table.visits[index].optional) blueprint_.choices[visit].left_out = infinity;
  }
}

void RuleShapes::take_capacity(const Piece& rule) {
  const Formula capacity = formulas_[rule.formula];
  const int family = node_map_.instance().program->loads[capacity.ref].family;
  const Formula index = formulas_[capacity.args[0]];
  const double limit = formulas_[capacity.args[1]].value;
  if (index.is(Op::constant) && formulas_.is_constant(capacity.args[1]) && !(limit < 0) && !shapes_.options.lenient()) {
    const int route = is_absent(index.value) ? none : node_map_.route_of(family, static_cast<int>(index.value));
    Blueprint::LoadLimit& load_limit = blueprint_.load_limits[capacity.ref];
    if (route != none && limit < load_limit.limits[route]) load_limit.limits[route] = limit;
    load_limit.labels.insert(rule.label);
    return;
  }
  const Id load = formulas_.make(Op::load, {formulas_.make(Op::bound, {}, 0)}, capacity.ref, family);
  Id peak = formulas_.make(Op::maximum, {capacity.args[0], load}, family, 0, Form::over_stops);
  // After a delivery or a set-down, no stop may have as much aboard as the start.
  const LoadDeclaration& carried = node_map_.instance().program->loads[capacity.ref];
  if (!carried.hauls.empty()) {
    const Id start = formulas_.make(Op::start, {capacity.args[0]}, family);
    peak = formulas_.make(Op::greatest, {peak, formulas_.make(Op::load, {start}, capacity.ref, family)});
  } else if (!carried.breaks.empty()) {
    peak = formulas_.make(Op::greatest, {peak, formulas_.constant(0)});
  }
  blueprint_.rules.push_back({formulas_.make(Op::less_equal, {peak, capacity.args[1]}), rule.label});
}

void RuleShapes::take_global(const Piece& rule) {
  const Formula constraint = formulas_[rule.formula];
  for (const Id list : constraint.args) {
    if (formulas_[list].op == Op::list && formulas_[list].args.size() != formulas_[constraint.args[0]].args.size()) {
      refuse_lengths(rule);
    }
  }
  blueprint_.globals.push_back(rule);
}

void RuleShapes::take_reservoir(const Piece& rule) {
  const std::vector<Id> args = formulas_[rule.formula].args;
  std::vector<Id> events;
  for (std::size_t first = 1; first < args.size(); first += 2) {
    const std::vector<Id>& times = formulas_[args[first]].args;
    const std::vector<Id>& amounts = formulas_[args[first + 1]].args;
    if (times.size() != amounts.size()) refuse_lengths(rule);
    for (std::size_t event = 0; event < times.size(); ++event)
      events.insert(events.end(), {times[event], amounts[event]});
  }
  blueprint_.rules.push_back({never_below_zero(formulas_, args[0], std::move(events)), rule.label});
}

void RuleShapes::take_nested(const Piece& rule) {
  const std::vector<Id> lists = formulas_[rule.formula].args;
  for (std::size_t first = 0; first < lists.size(); first += 2) {
    if (formulas_[lists[first]].args.size() != formulas_[lists[first + 1]].args.size()) refuse_lengths(rule);
  }
  add_nesting(shapes_, rule);
}

/// It has no price, so a lenient search ignores it, and the evaluator names it where it is broken.
void RuleShapes::take_registered(const Piece& rule) {
  if (shapes_.options.lenient()) return;
  const Formula& constraint = formulas_[rule.formula];
  const std::vector<Id>& visits = formulas_[constraint.args[0]].args;
  std::vector<double> values(node_map_.nodes(), absent);
  for (std::size_t item = 0; item < visits.size(); ++item) {
    const double visit = formulas_[visits[item]].value;
    const int node = is_absent(visit) ? none : node_map_.node_of(constraint.ref, static_cast<int>(visit));
    if (shapes_.is_stop(node)) values[node] = formulas_[formulas_[constraint.args[1]].args[item]].value;
  }
  blueprint_.registered.push_back({constraint.ref2, std::move(values), rule.label});
}

void RuleShapes::refuse_lengths(const Piece& rule) const {
  throw Error(node_map_.instance().program->rules[rule.label - 1].where,
              "the lists of this constraint differ in length");
}

bool RuleShapes::take_pair(const Piece& rule) {
  const Formula& formula = formulas_[rule.formula];
  if ((formula.op != Op::together && formula.op != Op::before) || !shapes_.options.forms_requests()) return false;
  const int first = shapes_.node_at(formula, 0);
  const int second = shapes_.node_at(formula, 1);
  if (!shapes_.is_stop(first) || !shapes_.is_stop(second) || first == second) return false;
  (formula.op == Op::together ? blueprint_.ties : blueprint_.orders).emplace_back(first, second);
  blueprint_.pairing_labels.insert(rule.label);
  return true;
}

bool RuleShapes::take_single_visit(const Piece& rule) {
  const int visit = shapes_.only_visit(rule.formula);
  if (visit == none) return false;
  if (shapes_.value_on(rule.formula, visit, none) == 0) blueprint_.choices[visit].left_out = infinity;
  const bool holds_anywhere =
      shapes_.same_on_every_route(rule.formula) && shapes_.value_on(rule.formula, visit, 0) != 0;
  if (shapes_.options.lenient() && !holds_anywhere) return false;
  for (int route = 0; !holds_anywhere && route < node_map_.routes(); ++route) {
    if (node_map_.route(route).family == node_map_.node(visit).family &&
        shapes_.value_on(rule.formula, visit, route) == 0) {
      shapes_.choices_by_route(visit).on_route[route] = infinity;
    }
  }
  blueprint_.assignment_labels.insert(rule.label);
  return true;
}

/// A condition on the data of each stop of a route bans the others from it.
bool RuleShapes::take_stop_condition(const Piece& rule) {
  const Formula& loop = formulas_[rule.formula];
  const int route = loop.op == Op::all && is_route_loop(loop) ? shapes_.route_at(loop) : none;
  if (route == none || shapes_.options.lenient()) return false;
  const Id condition = loop.args[1];
  if (formulas_[condition].decided || formulas_[condition].free_slots == 3) return false;
  auto calculator = data_calculator(formulas_);
  const auto fails_at = [&](int node) {
    calculator.slots[0] = calculator.slots[1] = node_map_.node(node).index;
    return calculator.value(condition) == 0;
  };
  const int end = formulas_[condition].free_slots == 2 ? node_map_.end(route) : node_map_.start(route);
  const bool unusable = loop.form == Form::over_legs && fails_at(end);
  const auto [entry, fresh] = failing_stops_.try_emplace({loop.ref, unusable ? -1 : condition});
  for (int visit = 0; fresh && visit < node_map_.visits(); ++visit) {
    if (node_map_.node(visit).family == loop.ref && (unusable || fails_at(visit))) entry->second.push_back(visit);
  }
  for (const int visit : entry->second) shapes_.choices_by_route(visit).on_route[route] = infinity;
  blueprint_.assignment_labels.insert(rule.label);
  return true;
}

/// A comparison's left side less its right, with the sums of sums opened.
LinearForm RuleShapes::route_sums_of(const Formula& comparison) const {
  const LinearForm outer = difference_of(formulas_, comparison);
  LinearForm form{{}, outer.constant};
  for (const auto [formula, weight] : outer.parts) {
    const std::vector<Id>& elements = formulas_[formula].args;
    const bool opens =
        formulas_[formula].is(Op::sum) && std::ssize(elements) <= tuning::compile::most_opened_route_sums;
    for (const Id element : opens ? elements : std::vector{formula}) form.add(formulas_, element, weight);
  }
  return form;
}

/// A limit on what one route's stops and legs add up to.
bool RuleShapes::take_route_sum(const Piece& rule) {
  const Formula& comparison = formulas_[rule.formula];
  if ((comparison.op != Op::less_equal && comparison.op != Op::less) || shapes_.options.lenient()) return false;
  LinearForm form = route_sums_of(comparison);
  double limit = -form.constant - (comparison.op == Op::less ? 2 * tolerance : 0);
  const auto is_sum = [&](const LinearForm::Part& part) { return shapes_.route_of_sum(part.formula) != none; };
  const auto first = std::ranges::find_if(form.parts, is_sum);
  if (first == form.parts.end() || !form.sane() || limit < 0) return false;
  const int route = shapes_.route_of_sum(first->formula);
  // `sum / v.capacity <= 1` shares its amounts among the routes. A larger factor would magnify the rounding.
  const double scale = first->weight > 0 && first->weight < 1 ? first->weight : 1;
  limit /= scale;

  LegValues legs{.family = node_map_.route(route).family, .forms = {{}}, .skips_absent = true, .entering = {}};
  for (const auto [formula, unscaled] : form.parts) {
    const double weight = unscaled / scale;
    if (formulas_[formula].is(Op::used) && shapes_.route_at(formulas_[formula]) == route) {
      limit -= weight;
      continue;
    }
    if (shapes_.route_of_sum(formula) != route) return false;
    const Id element = formulas_[formula].args[1];
    if (formulas_[formula].form == Form::over_legs) {
      const LinearForm leg = shapes_.parts_of_leg(element, weight);
      legs.forms[0].first.insert(legs.forms[0].first.end(), leg.parts.begin(), leg.parts.end());
      legs.forms[0].second += leg.constant;
      continue;
    }
    const std::vector<double> amounts = shapes_.by_visit(legs.family, element);
    legs.entering.resize(amounts.size());
    for (std::size_t visit = 0; visit < amounts.size(); ++visit) legs.entering[visit] += weight * amounts[visit];
  }
  if (limit < 0) return false;
  // A route that has an infinite leg is refused, which an infinite limit would allow.
  if (limit == infinity) return comparison.op == Op::less_equal;
  if (!legs.forms[0].first.empty() || legs.forms[0].second != 0) {
    const std::optional<Matrix> matrix = shapes_.tabulate(legs);
    if (matrix) shapes_.measure(route, {.legs = *matrix, .limit = limit}, rule.label);
    return matrix.has_value();
  }
  if (!std::ranges::all_of(legs.entering, [](double amount) { return amount >= 0; })) return false;
  const auto [entry, fresh] = weighing_of_.try_emplace(legs.entering, static_cast<int>(blueprint_.load_limits.size()));
  if (fresh) {
    Blueprint::LoadLimit& load_limit = blueprint_.load_limits.emplace_back();
    load_limit.limits.assign(node_map_.routes(), infinity);
    for (int visit = 0; visit < node_map_.visits(); ++visit)
      load_limit.cargo.push_back({visit, none, legs.entering[visit]});
  }
  Blueprint::LoadLimit& load_limit = blueprint_.load_limits[entry->second];
  load_limit.limits[route] = std::min(load_limit.limits[route], limit);
  load_limit.labels.insert(rule.label);
  return true;
}

void RuleShapes::finish() {
  gather_requests();
  if (shapes_.options.forms_requests()) take_selections(shapes_);
  if (shapes_.options.lenient()) return;
  take_successions(shapes_);
  add_implied_ties();
  gather_requests();
  for (const auto& [first, second] : blueprint_.orders) {
    if (blueprint_.request_of[first] != blueprint_.request_of[second]) continue;
    for (Blueprint::Schedule& schedule : blueprint_.schedules) schedule.table.trips.emplace_back(first, second);
  }
}

/// Neighbours share a route, in a known order. So do visits with equal vehicles.
void RuleShapes::add_implied_ties() {
  for (const Piece& rule : blueprint_.rules) {
    const Formula& equality = formulas_[rule.formula];
    for (int side = 0; equality.op == Op::equal && side < 2; ++side) {
      const Formula& word = formulas_[equality.args[side]];
      const Formula& other = formulas_[equality.args[1 - side]];
      const bool neighbours = (word.op == Op::next || word.op == Op::previous) && other.is(Op::constant);
      if (!neighbours && !(word.op == Op::vehicle && other.op == Op::vehicle && word.ref == other.ref && side == 0))
        continue;
      const int first = shapes_.node_at(word);
      const int second =
          neighbours ? node_map_.node_of(word.ref, static_cast<int>(other.value)) : shapes_.node_at(other);
      if (!shapes_.is_stop(first) || !shapes_.is_stop(second) || first == second) continue;
      if (!blueprint_.wanted(first) || !blueprint_.wanted(second)) continue;
      blueprint_.ties.emplace_back(first, second);
      if (neighbours)
        blueprint_.orders.push_back(word.op == Op::next ? std::pair(first, second) : std::pair(second, first));
    }
  }
}

/// Of two visits on one route, the one that must be later comes behind, if no way back takes no time.
void RuleShapes::add_implied_orders() {
  if (shapes_.options.lenient() || blueprint_.ties.empty()) return;
  std::set<std::pair<int, int>> known(blueprint_.orders.begin(), blueprint_.orders.end());
  const std::size_t count = blueprint_.orders.size();
  for (const Blueprint::Schedule& schedule : blueprint_.schedules) {
    const Timetable& table = schedule.table;
    if (std::ranges::count(table.travel, Matrix()) > 0) continue;
    const auto takes_time_to_leave = [&](int visit) {
      const Matrix& travel = table.travel.front();
      bool takes_time = std::ranges::count(table.travel, travel) == std::ssize(table.travel);
      for (int next = 0; takes_time && next < node_map_.visits(); ++next)
        takes_time = next == visit || travel(visit, next) > tuning::compile::least_ordering_gap;
      return takes_time;
    };
    for (const auto [first, second, gap] : table.lags) {
      if (gap < 0 || first == second || !shapes_.is_stop(first) || !shapes_.is_stop(second) ||
          blueprint_.request_of[first] != blueprint_.request_of[second] || known.contains({first, second}))
        continue;
      if (gap + table.service[second] <= tuning::compile::least_ordering_gap && !takes_time_to_leave(second)) continue;
      known.emplace(first, second);
      blueprint_.orders.emplace_back(first, second);
    }
  }
  for (Blueprint::Schedule& schedule : blueprint_.schedules) {
    schedule.table.trips.insert(schedule.table.trips.end(),
                                blueprint_.orders.begin() + static_cast<std::ptrdiff_t>(count),
                                blueprint_.orders.end());
  }
}

void RuleShapes::gather_requests() {
  std::vector<int>& request_of = blueprint_.request_of;
  request_of.resize(node_map_.visits());
  Classes requests(node_map_.visits());
  requests.join(blueprint_.ties);
  for (int visit = 0; visit < node_map_.visits(); ++visit) {
    request_of[visit] = requests.of(visit);
    if (blueprint_.wanted(visit)) blueprint_.choices[request_of[visit]].left_out = infinity;
  }
  for (int visit = 0; visit < node_map_.visits(); ++visit) {
    if (blueprint_.wanted(request_of[visit])) blueprint_.choices[visit].left_out = infinity;
  }
}

}  // namespace seqcp::compiler
