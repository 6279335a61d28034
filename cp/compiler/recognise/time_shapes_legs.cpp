// The part of TimeShapes that reads rules about the legs of a route.

#include <algorithm>

#include "cp/compiler/recognise/time_shapes.hpp"
#include "cp/compiler/runtime/arrival_curves.hpp"
#include "cp/formula/calculator.hpp"
#include "cp/formula/range_calculator.hpp"
#include "cp/formula/support.hpp"
#include "propagators/core/classes.hpp"
#include "propagators/core/tuning.hpp"

namespace seqcp::compiler {

bool TimeShapes::is_time_at(Id id, int slot) const {
  const Formula& formula = formulas_[id];
  return formula.is(Op::variable) && formulas_.is_slot(formula.args[0], slot) &&
         node_map_.instance().program->variables[formula.ref].type.kind != Kind::boolean;
}

/// Whether a formula reads only what is known on leaving slot 0: the time there, and integer variables.
bool TimeShapes::can_follow(Id id, int variable) const {
  bool known = true;
  for_each_part(formulas_, id, [&](Id part) {
    const Formula& formula = formulas_[part];
    if (formula.form == Formula::Form::over_stops || formula.form == Formula::Form::over_legs) known = false;
    if (!reads_plan(formula)) return;
    if (formula.op != Op::variable) {
      known = false;
    } else if (formula.ref == variable) {
      known = known && is_time_at(part, 0);
    } else {
      const VariableDeclaration& other = node_map_.instance().program->variables[formula.ref];
      const bool on_leg = formulas_.is_slot(formula.args[0], 0) || formulas_.is_slot(formula.args[0], 1);
      known = known && other.type.kind != Kind::real && (on_leg || !other.per_visit);
    }
  });
  return known;
}

std::optional<TimeShapes::LegRule> TimeShapes::as_leg_rule(Id id) const {
  const Formula& loop = formulas_[id];
  if (loop.op != Op::all || loop.form != Formula::Form::over_legs || shapes_.route_at(loop) == none)
    return std::nullopt;
  LegRule rule{.route = shapes_.route_at(loop), .bound = {}, .exemption = {}};
  const Formula* comparison = &formulas_[loop.args[1]];
  if (comparison->op == Op::logical_or) {
    rule.exemption = comparison->args[0];
    comparison = &formulas_[comparison->args[1]];
  }
  if (comparison->op != Op::less_equal) return std::nullopt;
  const LinearForm form = difference_of(formulas_, *comparison);
  const auto target = std::ranges::find_if(
      form.parts, [&](const auto& part) { return part.weight < 0 && is_time_at(part.formula, 1); });
  if (target == form.parts.end() || !form.sane()) return std::nullopt;
  rule.variable = formulas_[target->formula].ref;
  rule.bound.constant = form.constant / -target->weight;
  for (const auto [formula, weight] : form.parts) {
    if (formula == target->formula) continue;
    if (!can_follow(formula, rule.variable)) return std::nullopt;
    rule.bound.parts.push_back({formula, weight / -target->weight});
  }
  if (rule.exemption && !can_follow(*rule.exemption, rule.variable)) return std::nullopt;
  return rule;
}

Id TimeShapes::formula_of(const LinearForm& form) {
  Id total = formulas_.constant(form.constant);
  for (const auto [formula, weight] : form.parts) {
    const Id part = weight == 1 ? formula : formulas_.make(Op::multiply, {formulas_.constant(weight), formula});
    total = total == formulas_.constant(0) ? part : formulas_.make(Op::add, {total, part});
  }
  return total;
}

/// Replaces each part that reads variables at one end of the leg by its least value, if all visits have the same. The
/// legs can then be worked out on demand, where a table of them would not fit.
LinearForm TimeShapes::at_least(LinearForm form) {
  std::erase_if(form.parts, [&](const LinearForm::Part& part) {
    const Formula& formula = formulas_[part.formula];
    if (!formula.decided || formula.free_slots > 2) return false;
    const auto [entry, fresh] = common_ranges_.try_emplace(part.formula);
    RangeCalculator ranges(formulas_, node_map_, nullptr, nullptr);
    ranges.unbounded = shapes_.options.waivers.bounds;
    for (int node = 0; fresh && node < node_map_.nodes(); ++node) {
      ranges.slots[0] = ranges.slots[1] = node_map_.node(node).index;
      const Range range = ranges.range(part.formula);
      if (node == 0) entry->second = range;
      entry->second.maybe_absent |=
          range.maybe_absent || range.low != entry->second.low || range.high != entry->second.high;
    }
    const double least = part.weight * (part.weight > 0 ? entry->second.low : entry->second.high);
    if (entry->second.maybe_absent || !std::isfinite(least)) return false;
    form.constant += least;
    return true;
  });
  return form;
}

/// A rule often restates the travel time of another, with its factors in another order.
void TimeShapes::add_form(LegValues& legs, const LinearForm& form) {
  const auto is_restated = [&](const LinearForm::Part& one, const LinearForm::Part& other) {
    return one.formula == other.formula && std::abs(one.weight - other.weight) <= 1e-15 * std::abs(one.weight);
  };
  for (auto& [parts, constant] : legs.forms) {
    if (!std::ranges::is_permutation(parts, form.parts, is_restated)) continue;
    constant = std::max(constant, form.constant);
    return;
  }
  legs.forms.emplace_back(form.parts, form.constant);
}

/// The least that a leg takes becomes travel time, which prunes gaps. Local search also follows the rule's own value
/// from leg to leg; a proof keeps the rule as a formula, since waiting may make a leg quicker.
bool TimeShapes::take_leg_rule(const LegRule& rule, const Piece& piece) {
  const int index = blueprint_.variables[rule.variable].schedule;
  if (index < 0) return false;
  Blueprint::Schedule& schedule = blueprint_.schedules[index];
  LegValues& legs = legs_[index][rule.route];
  legs.family = node_map_.route(rule.route).family;
  legs.integer = schedule.integer;

  std::vector<LinearForm::Part> duration = rule.bound.parts;
  const bool from_last_time = !rule.exemption && std::erase_if(duration, [&](const LinearForm::Part& part) {
                                                   return part.weight == 1 && is_time_at(part.formula, 0) &&
                                                          formulas_[part.formula].ref == rule.variable;
                                                 }) == 1;
  const bool is_data =
      std::ranges::none_of(duration, [&](const auto& part) { return formulas_[part.formula].decided; });
  LegValues with_rule = legs;
  if (from_last_time && node_map_.instance().families.size() == 1) {
    add_form(with_rule, at_least({duration, rule.bound.constant}));
  } else {
    add_form(with_rule, {duration, rule.bound.constant});
  }
  const bool bounded = from_last_time && shapes_.tabulate(with_rule);
  if (bounded) {
    legs = with_rule;
    schedule.labels.insert(piece.label);
    if (is_data) return true;
  }
  bool reads_other_schedule = false;
  bool reads_own_time = false;
  Id arrival = formula_of(rule.bound);
  if (rule.exemption) arrival = formulas_.make(Op::choose, {*rule.exemption, formulas_.constant(absent), arrival});
  for_each_part(formulas_, arrival, [&](Id part) {
    if (!formulas_[part].is(Op::variable)) return;
    const int declared = blueprint_.variables[formulas_[part].ref].schedule;
    reads_other_schedule = reads_other_schedule || (declared >= 0 && declared != index);
    reads_own_time = reads_own_time || declared == index;
  });
  if (shapes_.options.proves() || reads_other_schedule) return false;
  // Without a bound, local search supposes only that time does not run backwards.
  const bool is_clock = node_map_.instance().program->variables[rule.variable].type.clock;
  if (legs.forms.empty() && is_clock && reads_own_time && !rule.exemption) legs.forms.emplace_back();
  if (legs.forms.empty()) return false;
  schedule.arrivals[rule.route].push_back(schedule.integer ? formulas_.make(Op::ceil, {arrival}) : arrival);
  schedule.labels.insert(piece.label);
  followed_.push_back({index, rule.route, schedule.arrivals[rule.route].back(), piece});
  return true;
}

void TimeShapes::keep_followed_rules() {
  const auto pays_to_wait = [](const Timetable::Cost& cost) { return cost.lag.to != Timetable::origin; };
  for (int index = 0; !followed_.empty() && index < std::ssize(blueprint_.schedules); ++index) {
    const Blueprint::Schedule& schedule = blueprint_.schedules[index];
    const bool waits = std::ranges::any_of(schedule.table.costs, pays_to_wait);
    ArrivalCurves curves(formulas_, node_map_, schedule.table);
    std::map<Id, std::optional<Id>> guides;
    for (const Followed& rule : followed_) {
      if (rule.schedule != index) continue;
      const bool curved = !schedule.integer && curves.takes(rule.arrival, rule.route);
      if (!shapes_.options.custom_rules.empty() || (waits && !curved)) blueprint_.rules.push_back(rule.piece);
      if (!curved) continue;
      if (!guides.contains(rule.arrival)) guides[rule.arrival] = curves.guide_in(rule.arrival, rule.route);
      if (const std::optional<Id> guide = guides[rule.arrival]) guide_by(*guide, rule.route);
    }
  }
}

/// The least travel times may say little about curved legs. If no cost depends on legs, a tiny weight on this matrix
/// tells local search which visits are near.
void TimeShapes::guide_by(Id matrix, int route) {
  const auto has_cost = [&](const Blueprint::LengthSum& length_sum) { return length_sum.routes[route].weight > 0; };
  if (std::ranges::any_of(blueprint_.length_sums, has_cost)) return;
  const auto legs = shapes_.tabulate({node_map_.route(route).family, {{{{matrix, 1.0}}, 0}}, false, true, {}});
  if (!legs) return;
  shapes_.measure(
      route, {.legs = *legs, .weight = tuning::compile::travel_guide_weight, .weight_level = blueprint_.levels() - 1},
      0);
}

void TimeShapes::finish() {
  for (int schedule = 0; schedule < std::ssize(legs_); ++schedule) {
    finish_travel(schedule);
    tighten_windows(blueprint_.schedules[schedule].table);
  }
}

/// Visits that are served together bound each other's times before either is placed.
void TimeShapes::tighten_windows(Timetable& table) const {
  Classes served_together(node_map_.visits());
  served_together.join(blueprint_.ties);
  served_together.join(blueprint_.bundles);
  std::vector<Lag> lags;
  std::ranges::copy_if(table.lags, std::back_inserter(lags), [&](const Lag& lag) {
    return shapes_.is_stop(lag.from) && shapes_.is_stop(lag.to) &&
           served_together.of(lag.from) == served_together.of(lag.to);
  });
  if (std::ranges::count(table.travel, Matrix()) == 0) {
    for (const auto& [first, second] : table.trips) lags.push_back({first, second, table.service[first]});
  }
  for (int round = 0; round < tuning::compile::window_rounds; ++round) {
    for (const auto [from, to, gap] : lags) {
      table.windows[to].low = std::max(table.windows[to].low, table.windows[from].low + gap);
      table.windows[from].high = std::min(table.windows[from].high, table.windows[to].high - gap);
    }
  }
}

/// Service is kept apart from travel where it can be, so that times and distances share one symmetric matrix.
void TimeShapes::finish_travel(int schedule) {
  Timetable& table = blueprint_.schedules[schedule].table;
  const auto is_service = [&](const LinearForm::Part& part) {
    return formulas_[part.formula].free_slots == 1 && !formulas_[part.formula].decided;
  };
  std::optional<std::vector<LinearForm::Part>> service;
  std::vector<LegValues> without_service = legs_[schedule];
  bool separable = !blueprint_.schedules[schedule].integer && node_map_.instance().families.size() == 1;
  for (LegValues& legs : without_service) {
    if (legs.forms.empty() || !separable) continue;
    std::vector<LinearForm::Part> own;
    std::ranges::copy_if(legs.forms[0].first, std::back_inserter(own), is_service);
    std::erase_if(legs.forms[0].first, is_service);
    separable = legs.forms.size() == 1 && service.value_or(own) == own && shapes_.tabulate(legs);
    service = own;
  }
  auto calculator = data_calculator(formulas_);
  for (int node = 0; separable && service && node < node_map_.nodes(); ++node) {
    calculator.slots[0] = node_map_.node(node).index;
    for (const auto [formula, weight] : *service) table.service[node] += weight * calculator.value(formula);
    separable = table.service[node] >= 0 && table.service[node] < infinity;
  }
  if (!separable) std::ranges::fill(table.service, 0);
  for (int route = 0; route < node_map_.routes(); ++route) {
    const LegValues& legs = (separable ? without_service : legs_[schedule])[route];
    if (!legs.forms.empty()) table.travel[route] = shapes_.tabulate(legs).value_or(Matrix());
  }
}

}  // namespace seqcp::compiler
