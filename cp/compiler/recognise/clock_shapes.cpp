#include <algorithm>

#include "cp/compiler/normalise/quantity_sums.hpp"
#include "cp/compiler/normalise/spreading.hpp"
#include "cp/compiler/recognise/quantity_shapes.hpp"
#include "cp/formula/calculator.hpp"
#include "cp/formula/support.hpp"

namespace seqcp::compiler {

namespace {

/// A step as `max(clock[a] + duration, opening)`, where the opening is data of `b`. Or else the clock shows arrivals,
/// and the step is `max(clock[a], opening) + duration`, where it is data of `a`.
struct ClockStep {
  LinearForm duration;
  std::optional<LinearForm> opening;
  bool shows_arrival = false;
};

std::uint64_t slots_of(const Formulas& formulas, const LinearForm& form) {
  std::uint64_t slots = 0;
  for (const LinearForm::Part& part : form.parts) slots |= formulas[part.formula].free_slots;
  return slots;
}

void add_form(const Formulas& formulas, LinearForm& total, const LinearForm& form, double weight) {
  for (const LinearForm::Part& part : form.parts) total.add(formulas, part.formula, weight * part.weight);
  total.constant += weight * form.constant;
}

std::optional<ClockStep> as_clock_step(Rewriting& rewriting, int quantity, Id step) {
  const Formulas& formulas = rewriting.formulas;
  LinearForm added = rewriting.linear(step);
  if (const auto plain = as_quantity_form(formulas, added)) {
    if (plain->quantity != quantity || plain->slot != 0 || plain->weight != 1) return std::nullopt;
    return ClockStep{plain->rest, std::nullopt, false};
  }
  const auto is_decided = [&](const LinearForm::Part& part) { return formulas[part.formula].decided; };
  if (!added.sane() || std::ranges::count_if(added.parts, is_decided) != 1) return std::nullopt;
  const LinearForm::Part waiting = *std::ranges::find_if(added.parts, is_decided);
  const Formula& later = formulas[waiting.formula];
  if (waiting.weight != 1 || !later.is(Op::greatest)) return std::nullopt;
  std::erase_if(added.parts, is_decided);
  const int side = formulas[later.args[0]].decided ? 0 : 1;
  std::optional<ClockStep> clock = as_clock_step(rewriting, quantity, later.args[side]);
  if (!clock || clock->opening || formulas[later.args[1 - side]].decided) return std::nullopt;
  LinearForm& opening = clock->opening.emplace(rewriting.linear(later.args[1 - side]));
  clock->shows_arrival = ((slots_of(formulas, opening) | slots_of(formulas, added)) & 1) != 0;
  add_form(formulas, opening, clock->shows_arrival ? clock->duration : added, clock->shows_arrival ? -1 : 1);
  add_form(formulas, clock->duration, added, 1);
  const bool of_one_end = (slots_of(formulas, opening) & (clock->shows_arrival ? 2 : 1)) == 0;
  return of_one_end && opening.sane() && clock->duration.sane() ? clock : std::nullopt;
}

class ClockFinder {
 public:
  ClockFinder(Shapes& shapes, Rewriting& rewriting, int quantity)
      : shapes_(shapes),
        rewriting_(rewriting),
        formulas_(shapes.formulas),
        node_map_(shapes.node_map),
        blueprint_(shapes.blueprint),
        quantity_(quantity) {}

  /// Returns the costs that are left over from those that it takes.
  std::vector<Piece> take() {
    const auto reads = [&](const Piece& piece) { return reads_only_clock(piece.formula); };
    if (std::ranges::none_of(blueprint_.rules, reads) && std::ranges::none_of(blueprint_.costs, reads)) return {};
    if (!read_steps()) return {};
    std::vector<Piece> rules = blueprint_.rules;
    std::vector<Piece> costs = blueprint_.costs;
    for (Piece& rule : rules) advance(rule);
    take_pieces(Op::all, rules);
    // Where one visit of a request is a shortcut, a schedule may keep later times than it needs, at too high a cost.
    if (blueprint_.ties.empty()) take_pieces(Op::sum, costs);
    if (schedule_.labels.empty() || !refuses_infinite_legs() || !tabulate_legs()) return {};
    blueprint_.rules = std::move(rules);
    blueprint_.costs = std::move(costs);
    for (const auto& [first, second] : blueprint_.orders) {
      if (blueprint_.request_of[first] == blueprint_.request_of[second]) table_.trips.emplace_back(first, second);
    }
    schedule_.arrivals.resize(node_map_.routes());
    blueprint_.schedules.push_back(std::move(schedule_));
    return std::move(fees_);
  }

 private:
  /// `weight` times the amount by which the clock at a node exceeds `due`, plus a constant.
  struct Excess {
    int node = none;
    double weight = 0;
    double due = 0;
    double constant = 0;
    bool linear = false;  // a clock below `due` counts too
  };

  bool reads_only_clock(Id id) const {
    bool reads = false;
    bool only = true;
    for_each_part(formulas_, id, [&](Id part) {
      const bool is_clock = formulas_[part].is(Op::quantity) && formulas_[part].ref == quantity_;
      reads = reads || is_clock;
      only = only && (is_clock || !reads_plan(formulas_[part]));
    });
    return reads && only;
  }

  bool read_steps() {
    double earliest = infinity;
    for (int route = 0; route < node_map_.routes(); ++route) {
      const auto [start, step] = blueprint_.quantities[quantity_][route];
      const std::optional<ClockStep> clock = as_clock_step(rewriting_, quantity_, step);
      if (!clock || !formulas_.is_constant(start) || !std::isfinite(formulas_[start].value)) return false;
      steps_.push_back(*clock);
      const auto opening_of = [&](const ClockStep& own) {
        return own.opening ? rewriting_.formula_of(*own.opening) : -1;
      };
      if (opening_of(*clock) != opening_of(steps_.front()) || clock->shows_arrival != steps_.front().shows_arrival)
        return false;
      earliest = std::min(earliest, formulas_[start].value);
    }
    shows_arrival_ = steps_.front().shows_arrival;
    const Id opening =
        steps_.front().opening ? rewriting_.formula_of(*steps_.front().opening) : formulas_.constant(-infinity);
    auto calculator = data_calculator(formulas_);
    for (int node = 0; node < node_map_.nodes(); ++node) {
      const int route = node < node_map_.visits() ? none : node_map_.route_of_end(node);
      const bool is_start = route != none && node == node_map_.start(route);
      const bool waits = route == none || is_start == shows_arrival_;
      calculator.slots[0] = calculator.slots[1] = node_map_.node(node).index;
      const double opens = waits ? calculator.value(opening) : -infinity;
      const double low = is_start ? formulas_[blueprint_.quantities[quantity_][route].start].value : earliest;
      if (!(opens < infinity)) return false;
      openings_.push_back(opens > low ? opens : -infinity);
      table_.windows.push_back({std::max(low, opens), infinity});
    }
    return true;
  }

  /// `clock[a] + duration <= b.close` is `clock[b] <= b.close`, as long as `b` opens before it closes.
  void advance(Piece& rule) {
    const Formula loop = formulas_[rule.formula];
    const int route = loop.op == Op::all && loop.form == Formula::Form::over_legs ? shapes_.route_at(loop) : none;
    if (route == none || !formulas_[loop.args[1]].is(Op::less_equal) || shows_arrival_) return;
    std::optional<QuantityForm> form = as_quantity_form(formulas_, difference_of(formulas_, formulas_[loop.args[1]]));
    if (!form || form->quantity != quantity_ || form->weight <= 0 || !advance_over_leg(*form, steps_[route].duration) ||
        (slots_of(formulas_, form->rest) & 1) != 0)
      return;
    const Id rest = rewriting_.formula_of(form->rest);
    const auto [entry, fresh] = opens_in_time_.try_emplace({rest, form->weight}, true);
    auto calculator = data_calculator(formulas_);
    for (int node = 0; fresh && node < node_map_.nodes(); ++node) {
      calculator.slots[1] = node_map_.node(node).index;
      if (form->weight * openings_[node] + calculator.value(rest) > 0) entry->second = false;
    }
    if (!entry->second) return;
    form->rest.parts.push_back(
        {formulas_.make(Op::quantity, {slot_formula(formulas_, 1)}, quantity_, loop.ref), form->weight});
    rule.formula = rewriting_.loop(Op::all, loop.form, route, rewriting_.comparison(Op::less_equal, form->rest));
  }

  void take_pieces(Op aggregate, std::vector<Piece>& pieces) {
    const auto take_all = [&](const Piece& piece, const std::vector<Id>& of_visits) {
      std::vector<Excess> excesses;
      for (const Id id : of_visits) {
        if (!(aggregate == Op::all ? read_bound(id, excesses) : read_cost(id, piece.weight, excesses))) return false;
      }
      for (const Excess& excess : excesses) aggregate == Op::all ? add_bound(excess) : add_cost(excess, piece);
      schedule_.labels.insert(piece.label);
      return true;
    };
    spread_to_visits(
        rewriting_, aggregate, pieces, [&](Id body) { return reads_only_clock(body); }, take_all);
    std::erase_if(pieces, [&](const Piece& piece) {
      return reads_only_clock(piece.formula) &&
             take_all(piece, {aggregate == Op::all ? at_last_leg(piece.formula) : piece.formula});
    });
  }

  /// The clock never falls, so one bound on all of a route's legs is a bound at its end.
  Id at_last_leg(Id id) {
    const Formula loop = formulas_[id];
    const int route = loop.op == Op::all && loop.form == Formula::Form::over_legs ? shapes_.route_at(loop) : none;
    if (route == none || !formulas_[loop.args[1]].is(Op::less_equal)) return id;
    const auto form = as_quantity_form(formulas_, difference_of(formulas_, formulas_[loop.args[1]]));
    if (!form || form->slot != 1 || form->weight < 0 || !form->rest.parts.empty()) return id;
    return with_slot(formulas_, loop.args[1], 1, rewriting_.visit(node_map_.end(route)));
  }

  /// For `weight * clock[node] + constant`.
  std::optional<Excess> as_excess(const LinearForm& form) const {
    if (form.parts.size() != 1 || !form.sane() || form.parts[0].weight == 0) return std::nullopt;
    const Formula& clock = formulas_[form.parts[0].formula];
    const int node = clock.is(Op::quantity) ? shapes_.node_at(clock) : none;
    if (node == none) return std::nullopt;
    return Excess{node, form.parts[0].weight, -form.constant / form.parts[0].weight};
  }

  /// The schedule has the later of the arrival and the opening, which tells nothing about times before the opening.
  bool can_tell(const Excess& excess) const { return !shows_arrival_ || excess.due >= openings_[excess.node]; }

  bool read_bound(Id id, std::vector<Excess>& bounds) const {
    const Formula& comparison = formulas_[id];
    const auto bound = comparison.is(Op::less_equal) ? as_excess(difference_of(formulas_, comparison)) : std::nullopt;
    if (!bound) return false;
    if (bound->weight < 0) return !shows_arrival_ && bound->due <= table_.windows[bound->node].low;
    bounds.push_back(*bound);
    return can_tell(*bound) && bound->due > -infinity;
  }

  bool read_cost(Id id, double weight, std::vector<Excess>& costs) const {
    const LinearForm form = rewriting_.linear(id, weight);
    if (form.parts.size() != 1 || !form.sane() || !std::isfinite(form.constant) || form.parts[0].weight <= 0)
      return false;
    if (const std::optional<Excess> linear = as_excess(form)) {
      costs.push_back({linear->node, linear->weight, 0, form.constant, true});
      return !shows_arrival_ || openings_[linear->node] == -infinity;
    }
    const Formula& hinge = formulas_[form.parts[0].formula];
    if (!hinge.is(Op::greatest)) return false;
    const int side = formulas_.is_constant(hinge.args[0]) ? 1 : 0;
    const Formula& floor = formulas_[hinge.args[1 - side]];
    if (!floor.is(Op::constant) || !std::isfinite(floor.value)) return false;
    LinearForm above = rewriting_.linear(hinge.args[side]);
    above.constant -= floor.value;
    const std::optional<Excess> excess = as_excess(above);
    if (!excess || excess->weight < 0 || excess->due == -infinity) return false;
    const double factor = form.parts[0].weight;
    costs.push_back({excess->node, factor * excess->weight, excess->due, form.constant + factor * floor.value, false});
    return can_tell(*excess);
  }

  void add_bound(const Excess& bound) {
    table_.windows[bound.node].high = std::min(table_.windows[bound.node].high, bound.due);
  }

  void add_cost(const Excess& cost, const Piece& piece) {
    if (cost.due < infinity)
      table_.costs.push_back({{cost.node, Timetable::origin, -cost.due}, cost.weight, cost.linear, piece.level});
    if (cost.constant == 0) return;
    const bool is_stop = shapes_.is_stop(cost.node);
    fees_.push_back(piece.part(
        is_stop ? rewriting_.served(cost.node) : rewriting_.used(node_map_.route_of_end(cost.node)), cost.constant));
  }

  /// A schedule refuses an infinite leg, whereas the clock just stays infinite up to the route's end.
  bool refuses_infinite_legs() {
    for (int route = 0; route < node_map_.routes(); ++route) {
      if (table_.windows[node_map_.end(route)].high == infinity &&
          rewriting_.infinities.of(rewriting_.formula_of(steps_[route].duration)).positive)
        return false;
    }
    return true;
  }

  /// Service is kept apart from travel where it can be, so that the clock and the distances share a matrix.
  bool tabulate_legs() {
    const auto is_service = [&](const LinearForm::Part& part) { return formulas_[part.formula].free_slots == 1; };
    const auto service_of = [&](LinearForm duration) {
      std::erase_if(duration.parts, std::not_fn(is_service));
      return rewriting_.formula_of({duration.parts, 0});
    };
    const Id service = service_of(steps_.front().duration);
    bool apart =
        std::ranges::all_of(steps_, [&](const ClockStep& step) { return service_of(step.duration) == service; });
    auto calculator = data_calculator(formulas_);
    for (int node = 0; node < node_map_.nodes(); ++node) {
      calculator.slots[0] = node_map_.node(node).index;
      table_.service.push_back(calculator.value(service));
      apart = apart && table_.service.back() >= 0 && table_.service.back() < infinity;
    }
    const auto tabulate = [&](bool without_service) {
      table_.travel.clear();
      for (const ClockStep& step : steps_) {
        LinearForm legs = step.duration;
        if (without_service) std::erase_if(legs.parts, is_service);
        const std::optional<Matrix> matrix = shapes_.tabulate({0, {{legs.parts, legs.constant}}, false, false, {}});
        if (!matrix) return false;
        table_.travel.push_back(*matrix);
      }
      return true;
    };
    if (apart && tabulate(true)) return true;
    std::ranges::fill(table_.service, 0);
    return tabulate(false);
  }

  Shapes& shapes_;
  Rewriting& rewriting_;
  Formulas& formulas_;
  const NodeMap& node_map_;
  Blueprint& blueprint_;
  int quantity_;
  std::vector<ClockStep> steps_;  // by route
  bool shows_arrival_ = false;
  std::vector<double> openings_;  // by node; minus infinity if it never makes a route wait
  std::map<std::pair<Id, double>, bool> opens_in_time_;
  Blueprint::Schedule schedule_;
  Timetable& table_ = schedule_.table;
  std::vector<Piece> fees_;
};

}  // namespace

void take_clocks(Shapes& shapes, Rewriting& rewriting, CostShapes& cost_shapes) {
  if (shapes.node_map.instance().families.size() != 1 || shapes.node_map.routes() == 0) return;
  for (int quantity = 0; quantity < std::ssize(shapes.blueprint.quantities); ++quantity) {
    for (const Piece& fee : ClockFinder(shapes, rewriting, quantity).take()) cost_shapes.add(fee);
  }
}

}  // namespace seqcp::compiler
