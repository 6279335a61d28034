#include "cp/compiler/blueprint.hpp"

#include <algorithm>

#include "cp/compiler/normalise/bounding_variables.hpp"
#include "cp/compiler/normalise/leftovers.hpp"
#include "cp/compiler/normalise/normal_form.hpp"
#include "cp/compiler/normalise/route_terms.hpp"
#include "cp/compiler/pass/pass_planner.hpp"
#include "cp/compiler/recognise/cost_shapes.hpp"
#include "cp/compiler/recognise/decoders/decoder_shapes.hpp"
#include "cp/compiler/recognise/lock_shapes.hpp"
#include "cp/compiler/recognise/quantity_shapes.hpp"
#include "cp/compiler/recognise/rule_shapes.hpp"
#include "cp/formula/infinities.hpp"
#include "propagators/core/tuning.hpp"

namespace seqcp::compiler {

namespace {

std::vector<Blueprint::VariableDomain> bounds_of(const NodeMap& node_map, const Options& options) {
  std::vector<Blueprint::VariableDomain> domains;
  const Instance& instance = node_map.instance();
  for (int variable = 0; variable < std::ssize(instance.variables); ++variable) {
    Blueprint::VariableDomain& declared = domains.emplace_back();
    declared.low = instance.variables[variable].low;
    declared.high = instance.variables[variable].high;
    if (options.waivers.waives_bound(variable)) std::ranges::fill(declared.high, infinity);
    for (int cell = 0; options.given != nullptr && cell < std::ssize(declared.low); ++cell) {
      double value = options.given->values[variable][cell];
      if (is_absent(value)) continue;
      if (instance.program->variables[variable].type.kind != Kind::real)
        value = std::clamp(std::round(value), declared.low[cell], declared.high[cell]);
      declared.low[cell] = declared.high[cell] = value;
    }
  }
  return domains;
}

std::vector<Piece> ground_rules(Grounder& grounder, Formulas& formulas, const Options& options) {
  const Program& program = *formulas.instance().program;
  std::vector<Piece> rules;
  for (int rule = 0; rule < std::ssize(program.rules); ++rule) {
    if (options.waivers.waives_rule(rule)) continue;
    const RuleDeclaration& written = program.rules[rule];
    const auto narrowed = along_routes(formulas.instance(), written);
    split_rule(formulas, grounder.ground_rule(narrowed ? formulas.keep(*narrowed) : written), rule + 1, rules);
  }
  return rules;
}

/// The objective's terms, with the signs that make lower better.
std::vector<Piece> ground_objective(Grounder& grounder, Formulas& formulas) {
  const Instance& instance = formulas.instance();
  const Program& program = *instance.program;
  const std::vector<int> levels = levels_of(instance);
  std::vector<Piece> terms;
  for (int term = 0; term < std::ssize(program.objectives); ++term) {
    const ObjectiveDeclaration& objective = program.objectives[term];
    const std::optional<Term> narrowed = along_routes(instance, objective.value);
    terms.push_back({grounder.ground(narrowed ? formulas.keep(*narrowed) : objective.value),
                     static_cast<int>(program.rules.size()) + term + 1, objective.maximize ? -1.0 : 1.0,
                     static_cast<int>(std::ranges::find(levels, instance.priorities[term]) - levels.begin())});
  }
  return terms;
}

std::vector<std::vector<Piece>> by_level(const Instance& instance, const std::vector<Piece>& costs) {
  std::vector<std::vector<Piece>> levels(levels_of(instance).size());
  for (const Piece& cost : costs) levels[cost.level].push_back(cost);
  return levels;
}

Piece limit_rule(Formulas& formulas, const std::vector<Piece>& terms, double limit) {
  std::vector<Id> parts;
  parts.reserve(terms.size());
  for (const Piece& term : terms)
    parts.push_back(formulas.make(Op::multiply, {formulas.constant(term.weight), term.formula}));
  return {formulas.make(Op::less_equal, {formulas.make(Op::sum, parts), formulas.constant(limit)}),
          terms.empty() ? 0 : terms.front().label};
}

InfinityFinder infinity_finder(const Formulas& formulas, const Blueprint& blueprint) {
  std::vector<std::vector<Id>> quantities;
  for (const std::vector<QuantityFormulas>& by_route : blueprint.quantities) {
    std::vector<Id>& parts = quantities.emplace_back();
    for (const auto [start, step] : by_route) {
      if (start >= 0) parts.insert(parts.end(), {start, step});
    }
  }
  return {formulas, std::move(quantities)};
}

Infinities infinities_of_cost(InfinityFinder& finder, const Piece& cost) {
  return cost.weight < 0 ? finder.of(cost.formula).negated() : finder.of(cost.formula);
}

bool may_cancel_between_terms(InfinityFinder& finder, const std::vector<Piece>& terms) {
  Infinities earlier;
  for (const Piece& term : terms) {
    const Infinities own = infinities_of_cost(finder, term);
    if ((earlier.positive && own.negative) || (earlier.negative && own.positive)) return true;
    earlier = earlier | own;
  }
  return false;
}

/// Keeps only the costs of the level being proved. The higher levels become limits, and the lower ones must stay
/// finite.
void narrow_to_proof_level(Formulas& formulas, InfinityFinder& finder, const Options& options,
                           std::vector<std::vector<Piece>>& terms, std::vector<Piece>& rules) {
  constexpr double finite = 1e300;
  const auto limit = [&](const std::vector<Piece>& limited, double most) {
    const Piece rule = limit_rule(formulas, limited, most);
    split_rule(formulas, rule.formula, rule.label, rules);
  };
  if (!options.proof_level || terms.empty()) return terms.clear();
  for (std::size_t level = 0; level < options.level_limits.size(); ++level)
    limit(terms[level], options.level_limits[level]);
  for (std::size_t level = *options.proof_level + 1; level < terms.size(); ++level) {
    for (const Piece& term : terms[level]) {
      if (infinities_of_cost(finder, term).positive) limit({term}, finite);
    }
  }
  terms = {terms[*options.proof_level]};
}

/// A term is kept whole if infinities may cancel in it, since a part alone would rule out the plan.
void add_costs(Blueprint& blueprint, CostShapes& cost_shapes, InfinityFinder& finder,
               const std::vector<std::vector<Piece>>& terms) {
  blueprint.cost_offsets.resize(std::max<std::size_t>(1, terms.size()));
  for (int level = 0; level < std::ssize(terms); ++level) {
    for (Piece term : terms[level]) {
      term.level = level;
      if (finder.of(term.formula).of_both_signs()) {
        blueprint.costs.push_back(term);
      } else {
        cost_shapes.add(term);
      }
    }
  }
}

/// Where no cost depends on legs, a tiny weight on travel time tells local search which gaps to try first.
void guide_by_travel(Shapes& shapes) {
  for (int route = 0; route < shapes.node_map.routes(); ++route) {
    const auto has_cost = [&](const Blueprint::LengthSum& length_sum) { return length_sum.routes[route].weight > 0; };
    if (std::ranges::any_of(shapes.blueprint.length_sums, has_cost)) continue;
    for (const Blueprint::Schedule& schedule : shapes.blueprint.schedules) {
      if (const Matrix& travel = schedule.table.travel[route])
        shapes.measure(route,
                       {.legs = travel,
                        .weight = tuning::compile::travel_guide_weight,
                        .weight_level = shapes.blueprint.levels() - 1},
                       0);
    }
  }
}

/// A route's opening cost is part of a length sum, so it needs a matrix of legs, if only of zeros.
void give_legs_to_openings(Shapes& shapes) {
  for (Blueprint::LengthSum& length_sum : shapes.blueprint.length_sums) {
    for (int route = 0; route < shapes.node_map.routes(); ++route) {
      Length::Route& measure = length_sum.routes[route];
      if (measure.legs || measure.opening == 0) continue;
      measure.legs = shapes.tabulate({shapes.node_map.route(route).family, {{}}, false, false, {}}).value_or(Matrix());
    }
  }
}

}  // namespace

std::vector<int> levels_of(const Instance& instance) {
  const std::set<int, std::greater<>> levels(instance.priorities.begin(), instance.priorities.end());
  return {levels.begin(), levels.end()};
}

Blueprint draw_blueprint(Formulas& formulas, const NodeMap& node_map, const Options& options) {
  const Program& program = *node_map.instance().program;
  Grounder grounder(formulas, node_map);
  Blueprint blueprint;
  blueprint.variables = bounds_of(node_map, options);
  blueprint.choices.resize(node_map.visits());
  for (const QuantityDeclaration& quantity : program.quantities) {
    std::vector<QuantityFormulas>& by_route =
        blueprint.quantities.emplace_back(node_map.routes(), QuantityFormulas{-1, -1});
    for (int route = 0; route < node_map.routes(); ++route) {
      if (node_map.route(route).family == quantity.family)
        by_route[route] = grounder.ground_quantity(quantity, node_map.route(route).index);
    }
  }

  std::vector<Piece> rules = ground_rules(grounder, formulas, options);
  std::vector<Piece> costs = ground_objective(grounder, formulas);
  InfinityFinder infinities = infinity_finder(formulas, blueprint);
  blueprint.infinities_may_cancel =
      options.proves() && std::ranges::any_of(by_level(node_map.instance(), costs), [&](const auto& level) {
        return may_cancel_between_terms(infinities, level);
      });
  // A lenient search blames rules one by one, so no rule may be read in the light of another.
  Rewriting rewriting(formulas, node_map, options, blueprint, infinities);
  if (!options.lenient()) {
    normalise(rewriting, rules, costs);
    define_bounding_variables(rewriting, rules, costs);
  }
  std::vector<std::vector<Piece>> terms = by_level(node_map.instance(), costs);
  if (options.proves()) narrow_to_proof_level(formulas, infinities, options, terms, rules);

  Shapes shapes(formulas, node_map, options, blueprint);
  TimeShapes times(shapes, rules);
  RuleShapes rule_shapes(shapes, times);
  for (std::size_t index = 0; index < rules.size(); ++index) {
    if (index % 1024 == 0) options.poll();
    rule_shapes.add(rules[index]);
  }
  rule_shapes.finish();
  times.finish();
  rule_shapes.add_implied_orders();

  CostShapes cost_shapes(shapes, times);
  add_costs(blueprint, cost_shapes, infinities, terms);
  if (!options.lenient()) {
    drop_tautologies(formulas, rewriting.ranges, blueprint, true);
    take_loads(shapes, rewriting);
    take_clocks(shapes, rewriting, cost_shapes);
    drop_unread_quantities(formulas, blueprint);
  }
  take_decoders(shapes);
  if (!options.lenient()) drop_tautologies(formulas, rewriting.ranges, blueprint, false);
  for (const Piece& rule : blueprint.rules) {
    if (!options.proves()) cost_shapes.lean_towards(rule);
  }
  times.keep_followed_rules();
  // A user's propagator runs in clones of the space, which hear of no edit. A decoder's order is no route.
  const bool decoded = blueprint.scheduling || (blueprint.packing && !blueprint.packing->by_route);
  if (options.explores() && options.custom_rules.empty() && !decoded) {
    take_locks(shapes);
    plan_route_pass(shapes);
  }
  if (!options.proves()) guide_by_travel(shapes);
  give_legs_to_openings(shapes);
  return blueprint;
}

}  // namespace seqcp::compiler
