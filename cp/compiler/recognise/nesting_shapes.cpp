#include "cp/compiler/recognise/nesting_shapes.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "cp/compiler/recognise/rule_shapes.hpp"
#include "cp/formula/calculator.hpp"
#include "propagators/core/tuning.hpp"
#include "propagators/routing/succession.hpp"

namespace seqcp::compiler {

namespace {

using Pairs = std::vector<std::pair<int, int>>;

/// The visits of the pairs that have two.
Pairs pairs_of(const Formulas& formulas, const Formula& nested) {
  Pairs pairs;
  for (std::size_t list = 0; list < nested.args.size(); list += 2) {
    const std::vector<Id>& firsts = formulas[nested.args[list]].args;
    for (std::size_t pair = 0; pair < firsts.size(); ++pair) {
      const double first = formulas[firsts[pair]].value;
      const double last = formulas[formulas[nested.args[list + 1]].args[pair]].value;
      if (first >= 0 && last >= 0 && first != last) pairs.emplace_back(first, last);
    }
  }
  return pairs;
}

void write_out(Shapes& shapes, int family, const Pairs& pairs, int label) {
  Formulas& formulas = shapes.formulas;
  const auto word = [&](Op op, int first, int second) {
    return formulas.make(op, {formulas.constant(first), formulas.constant(second)}, family);
  };
  const auto both = [&](Id left, Id right) { return formulas.make(Op::logical_and, {left, right}); };
  // Each `before` is absent unless its visits share a route, and then so is the condition.
  const auto inside = [&](int visit, std::pair<int, int> pair) {
    return formulas.make(Op::equal, {word(Op::before, pair.first, visit), word(Op::before, visit, pair.second)},
                         static_cast<int>(Kind::real));
  };
  for (auto outer = pairs.begin(); outer != pairs.end(); ++outer) {
    for (const auto& [first, last] : std::span(pairs.begin(), outer)) {
      if (std::set{first, last, outer->first, outer->second}.size() < 4) continue;
      const Id alike =
          formulas.make(Op::equal, {inside(first, *outer), inside(last, *outer)}, static_cast<int>(Kind::real));
      const Id share_route = both(word(Op::together, first, outer->first), word(Op::together, last, outer->second));
      const Id rule = formulas.make(Op::logical_or, {formulas.make(Op::logical_not, {share_route}), alike});
      split_rule(formulas, rule, label, shapes.blueprint.rules);
    }
  }
}

/// Whether local search can build routes request by request without a forbidden leg on the way. Each request must do
/// as a route's only one, except for declared optional visits, which may come in around a block.
bool builds_from_nothing(const Shapes& shapes, int family, const Succession::Table& table) {
  const NodeMap& node_map = shapes.node_map;
  const Blueprint& blueprint = shapes.blueprint;
  const auto allowed = [&](int from, int to) { return table.follows[table.kinds[from]][to] != 0; };
  for (const Blueprint::Nest& nest : blueprint.nests) {
    if (!std::ranges::all_of(nest.pairs, [&](auto pair) { return allowed(pair.first, pair.second); })) return false;
  }
  const Table& rows = node_map.instance().tables[node_map.instance().program->families[family].table];
  std::map<int, std::vector<int>> trips;
  for (int visit = 0; visit < node_map.visits(); ++visit) {
    if (node_map.node(visit).family == family &&
        (blueprint.wanted(visit) || !rows.visits[node_map.node(visit).index].optional))
      trips[blueprint.request_of[visit]].push_back(visit);
  }
  const std::set orders(blueprint.orders.begin(), blueprint.orders.end());
  const auto does_alone = [&](int route, int first, int last) {
    return !orders.contains({last, first}) && allowed(node_map.start(route), first) &&
           (first == last || allowed(first, last)) && allowed(last, node_map.end(route));
  };
  for (const auto& [request, trip] : trips) {
    for (int route = 0; route < node_map.routes(); ++route) {
      if (blueprint.choices[trip.front()].on(route) == infinity) continue;
      if (trip.size() > 2 ||
          !(does_alone(route, trip.front(), trip.back()) || does_alone(route, trip.back(), trip.front())))
        return false;
    }
  }
  return true;
}

std::optional<Succession::Table> tabulate_kinds(Shapes& shapes, int family, Id condition) {
  const NodeMap& node_map = shapes.node_map;
  auto calculator = data_calculator(shapes.formulas);
  Succession::Table table{std::vector<int>(node_map.nodes()), {}, std::vector<char>(node_map.routes())};
  std::vector<char> row(node_map.nodes());
  for (int from = 0; from < node_map.nodes(); ++from) {
    shapes.options.poll();
    calculator.slots[0] = node_map.node(from).index;
    for (int to = 0; to < node_map.nodes(); ++to) {
      calculator.slots[1] = node_map.node(to).index;
      const bool foreign = node_map.node(from).family != family || node_map.node(to).family != family;
      row[to] = foreign || calculator.value(condition) != 0 ? 1 : 0;
    }
    table.kinds[from] = static_cast<int>(std::ranges::find(table.follows, row) - table.follows.begin());
    if (table.kinds[from] == std::ssize(table.follows)) table.follows.push_back(row);
    if (table.follows.size() > tuning::compile::most_succession_kinds) return std::nullopt;
  }
  return builds_from_nothing(shapes, family, table) ? std::optional(std::move(table)) : std::nullopt;
}

}  // namespace

void add_nesting(Shapes& shapes, const Piece& rule) {
  const int family = shapes.formulas[rule.formula].ref;
  const Pairs pairs = pairs_of(shapes.formulas, shapes.formulas[rule.formula]);
  Blueprint::Nest nest{{}, rule.label};
  std::set<int> seen;
  bool plain = !shapes.options.lenient();
  for (const auto& [first, last] : pairs) {
    const std::pair nodes(shapes.node_map.node_of(family, first), shapes.node_map.node_of(family, last));
    plain = plain && seen.insert(first).second && seen.insert(last).second;
    if (nodes.first != none && nodes.second != none) {
      plain = plain && shapes.is_stop(nodes.first) && shapes.is_stop(nodes.second);
      nest.pairs.push_back(nodes);
    }
  }
  if (!plain) return write_out(shapes, family, pairs, rule.label);
  shapes.blueprint.nests.push_back(std::move(nest));
}

void take_successions(Shapes& shapes) {
  Blueprint& blueprint = shapes.blueprint;
  if (blueprint.nests.empty()) return;
  struct Turns {
    Succession::Table table;
    int family = 0;
    Id condition = 0;
    Labels labels;
  };
  std::vector<Turns> taken;
  std::set<Id> refused;
  std::erase_if(blueprint.rules, [&](const Piece& rule) {
    const Formula& loop = shapes.formulas[rule.formula];
    if (loop.op != Op::all || loop.form != Formula::Form::over_legs) return false;
    const Id condition = loop.args[1];
    const int route = shapes.route_at(loop);
    if (route == none || shapes.formulas[condition].decided || refused.contains(condition)) return false;
    const auto same = [&](const Turns& turns) { return turns.condition == condition && turns.family == loop.ref; };
    auto turns = std::ranges::find_if(taken, same);
    if (turns == taken.end()) {
      std::optional<Succession::Table> table = tabulate_kinds(shapes, loop.ref, condition);
      if (!table) {
        refused.insert(condition);
        return false;
      }
      turns = taken.insert(turns, {std::move(*table), loop.ref, condition, {}});
    }
    turns->table.routes[route] = 1;
    turns->labels.insert(rule.label);
    return true;
  });
  for (const Turns& turns : taken) {
    const auto make = [table = turns.table](RouteState& state, const Routes& /*routes*/) {
      return std::make_shared<Succession>(state, table);
    };
    blueprint.standalone.push_back({make, turns.labels});
  }
}

}  // namespace seqcp::compiler
