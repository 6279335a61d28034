#include "cp/compiler/pass/pass_planner.hpp"

#include <algorithm>

#include "cp/compiler/normalise/substitution.hpp"
#include "cp/compiler/pass/intermediate_stops.hpp"
#include "cp/compiler/pass/leg_codes.hpp"
#include "cp/compiler/pass/pass_writer.hpp"
#include "cp/compiler/pass/route_reader.hpp"
#include "cp/formula/support.hpp"
#include "propagators/core/tuning.hpp"

namespace seqcp::compiler {

namespace {

PassScope scope_of(const Shapes& shapes) {
  const Blueprint& blueprint = shapes.blueprint;
  PassScope scope;
  double codes = 1;
  for (int variable = 0; variable < std::ssize(blueprint.variables); ++variable) {
    const Blueprint::VariableDomain& declared = blueprint.variables[variable];
    if (shapes.node_map.families_of(variable).size() != 1 || declared.low.empty() || !declared.decoded.empty())
      continue;
    if (declared.schedule >= 0) {
      const std::vector<Matrix>& travel = blueprint.schedules[declared.schedule].table.travel;
      if (scope.schedule < 0 && std::ranges::count(travel, Matrix()) < std::ssize(travel))
        scope.schedule = declared.schedule;
      continue;
    }
    const double values = std::ranges::max(declared.high) - std::ranges::min(declared.low) + 1;
    if (values > tuning::pass::most_values_a_choice || codes * values > tuning::pass::most_choice_codes) continue;
    codes *= values;
    scope.choices.insert(variable);
  }
  return scope;
}

class PassPlanner {
 public:
  explicit PassPlanner(Shapes& shapes)
      : shapes_(shapes), formulas_(shapes.formulas), blueprint_(shapes.blueprint), scope_(scope_of(shapes)) {
    for (int route = 0; route < shapes.node_map.routes(); ++route) readers_.emplace_back(shapes, scope_, route);
    plan_->routes.resize(readers_.size());
    plan_->kind_of.resize(shapes.node_map.visits(), -1);
    plan_->owned.resize(shapes.node_map.visits());
    plan_->schedule = scope_.schedule;
  }

  void plan() {
    take_arrivals();
    std::erase_if(blueprint_.rules, [&](const Piece& rule) { return take(rule, false); });
    std::erase_if(blueprint_.costs, [&](const Piece& cost) { return take(cost, true); });
    const std::set<int> exported = take_quantities();
    std::vector<RouteFormulas> routes;
    std::set<int> levels;
    for (RouteReader& reader : readers_) routes.push_back(reader.formulas());
    for (const auto& [route, cost] : costs_) levels.insert(cost.level);
    plan_->levels.assign(levels.begin(), levels.end());
    write_pass(shapes_, routes, exported, *plan_);
    if (plan_->codes.empty()) return;

    for (const auto& [route, cost] : costs_) share_with_length(route, cost, routes[route]);
    const auto has_rules = [](const RouteFormulas& own) {
      return !own.checks.empty() || !own.windows.empty() || !own.closing_rules.empty();
    };
    if (std::ranges::any_of(routes, has_rules) || !costs_.empty())
      find_intermediate_stops(shapes_, !plan_->has_unbounded_costs, *plan_);
    const auto revises = [](const PassPlan::Code& code) { return code.has_durations || !code.window.empty(); };
    if (scope_.schedule >= 0) {
      Timetable& table = blueprint_.schedules[scope_.schedule].table;
      table.joins_exactly = std::ranges::any_of(plan_->codes, &PassPlan::Code::closing_reads_times);
      table.revisable = table.joins_exactly || std::ranges::any_of(plan_->codes, revises) || !plan_->stop_kinds.empty();
    }
    claim_choices();
    blueprint_.pass = plan_;
  }

 private:
  void take_arrivals() {
    for (int route = 0; scope_.schedule >= 0 && route < std::ssize(readers_); ++route) {
      std::erase_if(blueprint_.schedules[scope_.schedule].arrivals[route],
                    [&](Id arrival) { return readers_[route].take_arrival(arrival); });
    }
  }

  /// What reads only data along a route has a constraint or a screen of its own.
  bool reads_state_of_route(Id id) const {
    bool reads = false;
    for_each_part(formulas_, id, [&](Id part) {
      const Formula& formula = formulas_[part];
      reads = reads || formula.is(Op::quantity) || (formula.is_loop() && formulas_[formula.args[1]].decided);
    });
    return reads;
  }

  bool take(const Piece& piece, bool is_cost) {
    if (!reads_state_of_route(piece.formula)) return false;
    const Support support = support_of(formulas_, shapes_.node_map, piece.formula);
    if (support.routes.size() != 1 || !support.members.empty() || !support.places.empty()) return false;
    const int route = support.routes.front();
    if (!(is_cost ? readers_[route].take_cost(piece) : readers_[route].take_rule(piece.formula))) return false;
    if (is_cost) costs_.emplace_back(route, piece);
    plan_->labels.insert(piece.label);
    return true;
  }

  /// Calls `visit` for each part of what is left to the formulas.
  void for_each_left(const std::function<void(const Formula&)>& visit) const {
    const auto look_into = [&](Id id) { for_each_part(formulas_, id, [&](Id part) { visit(formulas_[part]); }); };
    for (const std::vector<Piece>* pieces : {&blueprint_.rules, &blueprint_.costs}) {
      for (const Piece& piece : *pieces) look_into(piece.formula);
    }
    for (const Blueprint::Schedule& schedule : blueprint_.schedules) {
      for (const std::vector<Id>& arrivals : schedule.arrivals) std::ranges::for_each(arrivals, look_into);
    }
  }

  void for_each_in_quantity(int quantity, const std::function<void(const Formula&)>& visit) const {
    std::set<Id> ids;
    for (const auto [start, step] : blueprint_.quantities[quantity]) {
      if (start >= 0) ids.insert({start, step});
    }
    for (const Id id : ids) for_each_part(formulas_, id, [&](Id part) { visit(formulas_[part]); });
  }

  /// Leaves to the formulas only the quantities that they read and that the pass cannot give them. Returns those that
  /// it gives them.
  std::set<int> take_quantities() {
    std::vector<int> read;
    const auto note = [&](const Formula& formula) {
      if (formula.is(Op::quantity) && std::ranges::count(read, formula.ref) == 0) read.push_back(formula.ref);
    };
    if (!blueprint_.quantities.empty()) for_each_left(note);
    std::set<int> exported;
    std::set<int> left;
    for (std::size_t index = 0; index < read.size(); ++index) {
      const int quantity = read[index];
      bool taken = true;
      for (int route = 0; taken && route < std::ssize(readers_); ++route)
        taken = blueprint_.quantities[quantity][route].start < 0 || readers_[route].take_quantity(quantity);
      const auto is_carried = [&](RouteReader& reader) {
        return reader.formulas().carried.contains({Source::Kind::quantity, quantity});
      };
      (taken && std::ranges::any_of(readers_, is_carried) ? exported : left).insert(quantity);
      if (!taken) for_each_in_quantity(quantity, note);
    }
    for (int quantity = 0; quantity < std::ssize(blueprint_.quantities); ++quantity) {
      if (!left.contains(quantity)) std::ranges::fill(blueprint_.quantities[quantity], QuantityFormulas{-1, -1});
    }
    return exported;
  }

  /// Marks the choices that no formula reads, so that repairs leave them to the pass.
  void claim_choices() {
    std::set<int> read;
    const auto note = [&](const Formula& formula) {
      if (formula.is(Op::variable)) read.insert(formula.ref);
    };
    if (plan_->choices.empty()) return;
    for_each_left(note);
    for (int quantity = 0; quantity < std::ssize(blueprint_.quantities); ++quantity)
      for_each_in_quantity(quantity, note);
    for (const PassPlan::Choice& choice : plan_->choices) {
      Blueprint::VariableDomain& declared = blueprint_.variables[choice.variable];
      if (!read.contains(choice.variable)) declared.decoded.assign(declared.low.size(), true);
    }
  }

  /// The element with what is carried as at the route's start, and with the choices that make it least.
  Id plainest_value(Id element, const RouteFormulas& route) {
    std::vector<Id> choices;
    std::vector<Id> cases{substitute(formulas_, element, [&](Id part) -> std::optional<Id> {
      const std::optional<Source> source = source_of(formulas_[part]);
      if (!source) return std::nullopt;
      if (source->kind == Source::Kind::choice) return choices.emplace_back(part);
      const auto carried = route.carried.find(*source);
      const bool known = carried != route.carried.end() && formulas_.is_constant(carried->second.start);
      return known ? carried->second.start : formulas_.constant(0);
    })};
    for (const Id read : choices) {
      const auto choice =
          std::ranges::find(plan_->choices, source_of(formulas_[read])->index, &PassPlan::Choice::variable);
      for (const Id open : std::exchange(cases, {})) {
        for (int value = 0; value < choice->values; ++value) {
          const Id chosen = formulas_.constant(choice->low + value);
          cases.push_back(substitute(formulas_, open,
                                     [&](Id part) { return part == read ? std::optional(chosen) : std::nullopt; }));
        }
      }
    }
    Id least = cases.front();
    for (const Id other : std::span(cases).subspan(1)) least = formulas_.make(Op::least, {least, other});
    return least;
  }

  bool has_priced_legs(int route) const {
    return std::ranges::any_of(blueprint_.length_sums,
                               [&](const Blueprint::LengthSum& sum) { return sum.routes[route].weight > 0; });
  }

  /// Without a length, nothing would say which visits are near each other, or which gaps to rehearse first.
  void share_with_length(int route, const Piece& cost, const RouteFormulas& own) {
    const Formula sum = formulas_[cost.formula];
    std::optional<Id> element;
    if (sum.op == Op::sum && sum.form == Formula::Form::over_legs && cost.weight > 0 && !has_priced_legs(route))
      element = readers_[route].element_as_read(cost.formula);
    const Id plainest = element ? plainest_value(*element, own) : formulas_.constant(0);
    const std::optional<Matrix> legs = formulas_.is_constant(plainest)
                                           ? std::nullopt
                                           : shapes_.tabulate({sum.ref, {{{{plainest, 1.0}}, 0}}, false, true, {}});
    const bool is_least =
        legs && !reads_source(formulas_, *element, [](Source source) { return source.kind != Source::Kind::choice; });
    plan_->has_unbounded_costs = plan_->has_unbounded_costs || !is_least;
    if (legs) {
      shapes_.measure(route, {.legs = *legs, .weight = cost.weight, .weight_level = cost.level}, cost.label);
      const auto index = std::ranges::find(plan_->levels, cost.level) - plan_->levels.begin();
      plan_->routes[route].shares.push_back({*legs, cost.weight, static_cast<int>(index), is_least});
    } else if (const Matrix guide = plan_->codes[plan_->routes[route].code].step.first_matrix();
               guide && !has_priced_legs(route)) {
      shapes_.measure(
          route,
          {.legs = guide, .weight = tuning::compile::travel_guide_weight, .weight_level = blueprint_.levels() - 1}, 0);
    }
  }

  Shapes& shapes_;
  Formulas& formulas_;
  Blueprint& blueprint_;
  PassScope scope_;
  std::vector<RouteReader> readers_;
  std::vector<std::pair<int, Piece>> costs_;  // with their routes
  std::shared_ptr<PassPlan> plan_ = std::make_shared<PassPlan>();
};

}  // namespace

void plan_route_pass(Shapes& shapes) {
  PassPlanner(shapes).plan();
  shapes.blueprint.leg_codes = std::make_shared<LegCodes>(shapes);
}

}  // namespace seqcp::compiler
