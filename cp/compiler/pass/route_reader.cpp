#include "cp/compiler/pass/route_reader.hpp"

#include <algorithm>

#include "cp/compiler/normalise/substitution.hpp"
#include "cp/compiler/pass/inversion.hpp"
#include "cp/formula/calculator.hpp"
#include "cp/formula/decisions.hpp"
#include "cp/formula/linear_form.hpp"
#include "cp/formula/support.hpp"

namespace seqcp::compiler {

namespace {

using SourceKind = Source::Kind;

bool loops_over_route(const Formula& formula) {
  return formula.form == Formula::Form::over_stops || formula.form == Formula::Form::over_legs;
}

/// Whether all that it reads of the plan is quantities.
bool reads_quantities_alone(const Formulas& formulas, Id id) {
  bool alone = true;
  for_each_part(formulas, id, [&](Id part) {
    const Formula& formula = formulas[part];
    alone = alone && !loops_over_route(formula) && (!reads_plan(formula) || formula.op == Op::quantity);
  });
  return alone;
}

}  // namespace

RouteReader::RouteReader(Shapes& shapes, PassScope& scope, int route)
    : shapes_(shapes),
      formulas_(shapes.formulas),
      scope_(scope),
      route_(route),
      family_(shapes.node_map.route(route).family) {}

bool RouteReader::attempt(const std::function<void()>& read) {
  RouteFormulas before = taken_;
  refused_ = false;
  unsorted_.clear();
  read();
  if (!refused_) sort_checks();
  // Times are chosen after the pass, so it has no value of theirs to add up.
  const std::set<Source> timed = timed_sources(formulas_, taken_);
  const auto refuse_times = [&](const std::vector<Id>& ids) {
    for (const Id id : ids) {
      if (reads_source(formulas_, id, [&](Source source) { return timed.contains(source); })) refuse();
    }
  };
  refuse_times(taken_.sums);
  refuse_times(taken_.closing_rules);
  for (const auto* by_level : {&taken_.costs, &taken_.closing_costs}) {
    for (const auto& [level, ids] : *by_level) refuse_times(ids);
  }
  if (refused_) taken_ = std::move(before);
  return !refused_;
}

Id RouteReader::refuse() {
  refused_ = true;
  return formulas_.constant(absent);
}

bool RouteReader::take_rule(Id rule) {
  return attempt([&] {
    const Formula formula = formulas_[rule];
    if (formula.op == Op::all && is_own_loop(formula)) {
      const bool by_stop = formula.form == Formula::Form::over_stops;
      return add_checks(by_stop ? formulas_.make(Op::logical_not, {is_stop()}) : formulas_.constant(0),
                        localise(formula.args[1], by_stop ? Place::stop : Place::leg));
    }
    // As a check on the last leg, a bound on a quantity at the route's end gets a slack.
    if (reads_quantities_alone(formulas_, rule) && data_calculator(formulas_).value(rule) != 0)
      return add_checks(is_stop(), localise(rule, Place::end));
    const Id closing = localise(rule, Place::closing);
    taken_.closing_rules.push_back(closing);
    // The pass mends a rule by choices. Delaying the route's ends is left to the formulas.
    const auto is_time = [](Source source) {
      return source.kind == SourceKind::start_time || source.kind == SourceKind::end_time;
    };
    const auto is_choice = [](Source source) { return source.kind == SourceKind::choice; };
    if (reads_source(formulas_, closing, is_time) &&
        std::ranges::none_of(taken_.sums, [&](Id element) { return reads_source(formulas_, element, is_choice); }))
      refuse();
  });
}

bool RouteReader::take_cost(const Piece& cost) {
  return attempt([&] {
    const Formula formula = formulas_[cost.formula];
    const bool is_sum = formula.op == Op::sum && is_own_loop(formula);
    const Id value = is_sum ? element_of(formula) : localise(cost.formula, Place::closing);
    const auto is_time = [](Source source) {
      return source.kind == SourceKind::start_time || source.kind == SourceKind::end_time;
    };
    if (reads_source(formulas_, value, is_time)) refuse();
    (is_sum ? taken_.costs : taken_.closing_costs)[cost.level].push_back(
        cost.weight == 1 ? value : formulas_.make(Op::multiply, {formulas_.constant(cost.weight), value}));
  });
}

bool RouteReader::take_arrival(Id arrival) {
  return attempt([&] {
    // The pass rounds durations up itself.
    const bool rounded = shapes_.blueprint.schedules[scope_.schedule].integer && formulas_[arrival].is(Op::ceil);
    Id bound = localise(rounded ? formulas_[arrival].args[0] : arrival, Place::leg);
    Id exempt = formulas_.constant(0);
    if (const Formula choice = formulas_[bound];
        choice.is(Op::choose) && choice.args[1] == formulas_.constant(absent)) {
      exempt = choice.args[0];
      bound = choice.args[2];
    }
    const Check check{exempt,
                      formulas_.make(Op::less_equal, {bound, read_source(formulas_, {SourceKind::time}, at_to)})};
    const std::set<Source> timed = timed_sources(formulas_, taken_);
    const bool timed_guard = reads_source(formulas_, exempt, [&](Source source) { return timed.contains(source); });
    if (refused_ || timed_guard || !take_duration(check, timed)) refuse();
  });
}

bool RouteReader::take_quantity(int quantity) {
  return attempt([&] {
    const Source own{SourceKind::quantity, quantity};
    read_carried(own, at_from, Place::leg);
    std::vector<Source> read{own};
    const auto is_open = [&](Source source) {
      if (source.is_carried() && std::ranges::count(read, source) == 0) read.push_back(source);
      return source.kind == SourceKind::time || source.kind == SourceKind::choice;
    };
    for (std::size_t index = 0; !refused_ && index < read.size(); ++index) {
      const QuantityFormulas parts = taken_.carried.at(read[index]);
      if (reads_source(formulas_, parts.start, is_open) || reads_source(formulas_, parts.step, is_open)) refuse();
    }
  });
}

bool RouteReader::is_own_loop(const Formula& formula) const {
  return loops_over_route(formula) && formula.ref2 == 0 && shapes_.route_at(formula) == route_;
}

bool RouteReader::is_end(Id visit, bool last) const {
  const NodeMap& node_map = shapes_.node_map;
  return formulas_.is_constant(visit) &&
         formulas_[visit].value == node_map.node(last ? node_map.end(route_) : node_map.start(route_)).index;
}

Id RouteReader::is_stop() {
  const int table = formulas_.instance().program->families[family_].table;
  return formulas_.make(Op::visitable, {formulas_.make(Op::bound, {}, at_to)}, table);
}

Id RouteReader::localise(Id id, Place place) {
  return substitute(formulas_, id, [&](Id part) -> std::optional<Id> {
    const Formula formula = formulas_[part];
    if (formulas_.is_slot(part, 0) && place == Place::stop) return formulas_.make(Op::bound, {}, at_to);
    if (!formula.decided) {
      // Outside a loop over the route, these slots belong to a loop over a set.
      return formula.free_slots == 0 ? std::optional(part) : std::nullopt;
    }
    if (formula.is_loop()) return place == Place::closing && is_own_loop(formula) ? read_loop(formula) : refuse();
    if (formula.form == Formula::Form::balance) return refuse();
    return reads_plan(formula) ? std::optional(read_decision(formula, place)) : std::nullopt;
  });
}

/// Which end of the leg a visit is; none if it is another visit.
std::optional<int> RouteReader::side_of(Id visit, Place place) {
  if (place == Place::start) return is_end(visit, false) ? std::optional(at_to) : std::nullopt;
  if (place == Place::end) return is_end(visit, true) ? std::optional(at_to) : std::nullopt;
  if (place == Place::closing) return is_end(visit, true) ? std::optional(at_from) : std::nullopt;
  const Id local = localise(visit, place);
  if (formulas_.is_slot(local, at_from)) return at_from;
  return formulas_.is_slot(local, at_to) ? std::optional(at_to) : std::nullopt;
}

Id RouteReader::read_decision(const Formula& decision, Place place) {
  if (kind_of(decision.op) != OpKind::decision || decision.args.size() != 1) return refuse();
  if (decision.op == Op::variable) return read_variable(decision, place);
  if (family_of(decision) != family_) return refuse();
  if (decision.op == Op::used) {
    if (shapes_.route_at(decision) != route_) return refuse();
    return place == Place::closing ? read_source(formulas_, {SourceKind::used}, at_to) : formulas_.constant(1);
  }
  const std::optional<int> side = side_of(decision.args[0], place);
  if (!side) return refuse();
  const bool on_leg = place == Place::leg || place == Place::stop;
  switch (decision.op) {
    case Op::quantity: return read_carried({SourceKind::quantity, decision.ref}, *side, place);
    case Op::position: return read_carried({SourceKind::position}, *side, place);
    case Op::load:
      return load_step(decision.ref) ? read_carried({SourceKind::load, decision.ref}, *side, place)
                                     : read_source(formulas_, {SourceKind::given_load, decision.ref}, *side);
    case Op::served: return on_leg ? formulas_.constant(1) : refuse();
    case Op::vehicle: return on_leg ? formulas_.constant(shapes_.node_map.route(route_).index) : refuse();
    case Op::next: return on_leg && *side == at_from ? formulas_.make(Op::bound, {}, at_to) : refuse();
    case Op::previous: return on_leg && *side == at_to ? formulas_.make(Op::bound, {}, at_from) : refuse();
    default: return refuse();
  }
}

Id RouteReader::read_variable(const Formula& variable, Place place) {
  if (shapes_.node_map.families_of(variable.ref) != std::vector{family_}) return refuse();
  const Id visit = variable.args[0];
  if (scope_.choices.contains(variable.ref)) {
    const std::optional<int> side = side_of(visit, place);
    return side ? read_source(formulas_, {SourceKind::choice, variable.ref}, *side) : refuse();
  }
  const int schedule = shapes_.blueprint.variables[variable.ref].schedule;
  if (schedule < 0 || schedule != scope_.schedule || !shapes_.blueprint.schedules[schedule].table.travel[route_])
    return refuse();
  if (place == Place::closing) {
    if (!is_end(visit, false) && !is_end(visit, true)) return refuse();
    return read_source(formulas_, {is_end(visit, true) ? SourceKind::end_time : SourceKind::start_time}, at_to);
  }
  if (place != Place::start && is_end(visit, false)) return read_carried({SourceKind::departure}, at_from, place);
  const std::optional<int> side = side_of(visit, place);
  return side ? read_carried({SourceKind::last_time}, *side, place) : refuse();
}

/// The value at the leg's end is written out as its step, so that formulas need no order among themselves.
Id RouteReader::read_carried(Source source, int side, Place place) {
  const Id time = read_source(formulas_, {SourceKind::time}, at_to);
  if (source.kind == SourceKind::last_time && side == at_to) return time;
  if (source.kind == SourceKind::quantity && side == at_to) {
    const QuantityFormulas own = shapes_.blueprint.quantities[source.index][route_];
    const Id definition = place == Place::start ? own.start : own.step;
    // By way of `next`, a step can read its own value.
    if (own.start < 0 || !expanding_.emplace(source.index, place == Place::start).second) return refuse();
    const Id value = localise(definition, place == Place::start ? Place::start : Place::leg);
    expanding_.erase({source.index, place == Place::start});
    return value;
  }
  if (side == at_to) return place == Place::start ? definition_of(source).start : definition_of(source).step;
  // Its step may read it again.
  if (taken_.carried.try_emplace(source, QuantityFormulas{time, time}).second) {
    const auto outer = std::exchange(expanding_, {});
    const QuantityFormulas definition = definition_of(source);
    expanding_ = outer;
    taken_.carried[source] = definition;
  }
  return read_source(formulas_, source, at_from);
}

QuantityFormulas RouteReader::definition_of(Source source) {
  const Id time = read_source(formulas_, {SourceKind::time}, at_to);
  if (source.kind == SourceKind::last_time) return {time, time};
  if (source.kind == SourceKind::quantity)
    return {read_carried(source, at_to, Place::start), read_carried(source, at_to, Place::leg)};
  const Id so_far = read_carried(source, at_from, Place::leg);
  if (source.kind == SourceKind::departure) return {time, so_far};
  const Id step = source.kind == SourceKind::load ? *load_step(source.index) : formulas_.constant(1);
  return {formulas_.constant(0), formulas_.make(Op::add, {so_far, step})};
}

/// A load is a plain sum of steps if nothing is aboard at the start, and each drop follows its pickup in every plan.
std::optional<Id> RouteReader::load_step(int load) {
  const auto [entry, fresh] = scope_.load_steps.try_emplace(load);
  if (!fresh) return entry->second;
  const Blueprint& blueprint = shapes_.blueprint;
  const NodeMap& node_map = shapes_.node_map;
  const std::set orders(blueprint.orders.begin(), blueprint.orders.end());
  const int table = formulas_.instance().program->families[family_].table;
  std::vector<double> steps(formulas_.instance().tables[table].visits.size());
  for (const auto [pickup, drop, amount] : blueprint.load_limits[load].cargo) {
    if (pickup == none || !std::isfinite(amount)) return std::nullopt;
    steps[node_map.node(pickup).index] += amount;
    if (drop == none) continue;
    if (blueprint.request_of[pickup] != blueprint.request_of[drop] || !orders.contains({pickup, drop}))
      return std::nullopt;
    steps[node_map.node(drop).index] -= amount;
  }
  const auto step_at = [steps](std::span<const double> visit) { return steps[static_cast<std::size_t>(visit[0])]; };
  return entry->second = formulas_.oracle(step_at, {formulas_.make(Op::bound, {}, at_to)});
}

Id RouteReader::element_of(const Formula& loop) {
  if (loop.form == Formula::Form::over_legs) return localise(loop.args[1], Place::leg);
  return formulas_.make(Op::choose, {is_stop(), localise(loop.args[1], Place::stop), formulas_.constant(absent)});
}

Id RouteReader::read_loop(const Formula& loop) {
  Id element = element_of(loop);
  if (loop.op == Op::minimum || loop.op == Op::maximum) {
    const auto is_extreme = [](const auto& entry) { return entry.first.kind == SourceKind::extreme; };
    const Source extreme{SourceKind::extreme, static_cast<int>(std::ranges::count_if(taken_.carried, is_extreme))};
    const Id so_far = read_source(formulas_, extreme, at_from);
    taken_.carried[extreme] = {formulas_.constant(absent), formulas_.make(loop.op, {so_far, element})};
    return so_far;
  }
  // `all` counts the elements that fail, and `any` those that hold.
  if (loop.op == Op::all) element = formulas_.make(Op::logical_not, {element});
  const auto index = std::ranges::find(taken_.sums, element) - taken_.sums.begin();
  if (index == std::ssize(taken_.sums)) taken_.sums.push_back(element);
  const Id total = read_source(formulas_, {SourceKind::total, static_cast<int>(index)}, at_to);
  if (loop.op == Op::sum) return total;
  return formulas_.make(loop.op == Op::all ? Op::equal : Op::not_equal, {total, formulas_.constant(0)});
}

/// Splits a condition into comparisons under guards, which is the form that can be solved for a value.
void RouteReader::add_checks(Id exempt, Id condition) {
  const Formula formula = formulas_[condition];
  const auto or_else = [&](Id other) { return formulas_.make(Op::logical_or, {exempt, other}); };
  const auto varies = [&](Id id) {
    return reads_source(formulas_, id, [](Source source) { return source.kind != SourceKind::choice; });
  };
  if (formula.is(Op::constant) && formula.value != 0) return;
  if (formula.is(Op::logical_and) || formula.is(Op::all)) {
    for (const Id part : formula.args) add_checks(exempt, part);
  } else if (formula.is(Op::logical_or) && (!varies(formula.args[0]) || !varies(formula.args[1]))) {
    const int guard = varies(formula.args[0]) ? 1 : 0;
    add_checks(or_else(formula.args[guard]), formula.args[1 - guard]);
  } else if (formula.is(Op::choose) && !varies(formula.args[0])) {
    add_checks(or_else(formulas_.make(Op::logical_not, {formula.args[0]})), formula.args[1]);
    add_checks(or_else(formula.args[0]), formula.args[2]);
  } else {
    unsorted_.push_back({exempt, condition});
  }
}

void RouteReader::sort_checks() {
  const std::set<Source> timed = timed_sources(formulas_, taken_);
  const auto is_timed = [&](Source source) { return timed.contains(source); };
  const std::size_t windows = taken_.windows.size();
  for (Check check : unsorted_) {
    // A guard on quantities is known by the time that the times are bounded.
    for (Formula either = formulas_[check.condition];
         either.is(Op::logical_or) && reads_source(formulas_, check.condition, is_timed);
         either = formulas_[check.condition]) {
      const int guard = reads_source(formulas_, either.args[0], is_timed) ? 1 : 0;
      check = {formulas_.make(Op::logical_or, {check.exempt, either.args[guard]}), either.args[1 - guard]};
    }
    if (reads_source(formulas_, check.exempt, is_timed)) {
      refuse();
    } else if (!reads_source(formulas_, check.condition, is_timed)) {
      taken_.checks.push_back(check);
    } else if (!take_duration(check, timed)) {
      taken_.windows.push_back(check);
    }
  }
  if (!refused_ && taken_.windows.size() > windows && !invert_windows(formulas_, taken_).exact) refuse();
}

/// `time[a] + duration <= time[b]`, in any arrangement.
bool RouteReader::take_duration(const Check& check, const std::set<Source>& timed) {
  if (!formulas_[check.condition].is(Op::less_equal)) return false;
  const LinearForm form = difference_of(formulas_, formulas_[check.condition]);
  const Id leaving = read_source(formulas_, {SourceKind::last_time}, at_from);
  const Id arriving = read_source(formulas_, {SourceKind::time}, at_to);
  const auto weight_of = [&](Id time) {
    const auto found = std::ranges::find(form.parts, time, &LinearForm::Part::formula);
    return found == form.parts.end() ? 0 : found->weight;
  };
  const double scale = weight_of(leaving);
  if (!form.sane() || scale <= 0 || weight_of(arriving) != -scale) return false;
  Id duration = formulas_.constant(form.constant / scale);
  for (const auto [part, weight] : form.parts) {
    if (part == leaving || part == arriving) continue;
    if (reads_source(formulas_, part, [&](Source source) { return timed.contains(source); })) return false;
    const Id addend = weight == scale ? part : formulas_.make(Op::multiply, {formulas_.constant(weight / scale), part});
    duration = duration == formulas_.constant(0) ? addend : formulas_.make(Op::add, {duration, addend});
  }
  duration = formulas_.make(Op::choose, {check.exempt, formulas_.constant(absent), duration});
  if (std::ranges::count(taken_.durations, duration) == 0) taken_.durations.push_back(duration);
  return true;
}

}  // namespace seqcp::compiler
