#include "cp/compiler/recognise/conflict_shapes.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "cp/formula/calculator.hpp"
#include "cp/formula/pair_condition.hpp"
#include "propagators/core/tuning.hpp"
#include "propagators/routing/conflicts.hpp"

namespace seqcp::compiler {

namespace {

/// The literals that break a rule over two stops of one route; none if it is no such rule.
std::optional<std::vector<Literal>> breach_of_stop_pair(const Shapes& shapes, const Formula& outer) {
  const Formulas& formulas = shapes.formulas;
  const auto is_loop = [&](const Formula& loop, Op op, int side) {
    return loop.op == op && loop.form == Formula::Form::over_stops && loop.ref2 == pair_slots[side] &&
           loop.ref == outer.ref && loop.args[0] == outer.args[0];
  };
  if (!is_loop(outer, Op::all, 0) || shapes.route_at(outer) == none) return std::nullopt;
  std::vector<Literal> literals;
  list_literals(formulas, outer.args[1], false, literals);
  const auto found = std::ranges::find_if(literals, [&](const Literal& literal) {
    return is_loop(formulas[literal.formula], literal.value ? Op::any : Op::all, 1);
  });
  if (found == literals.end()) return std::nullopt;
  const Literal inner = *found;
  literals.erase(found);
  list_literals(formulas, formulas[inner.formula].args[1], inner.value, literals);
  return literals;
}

class ConflictTable {
 public:
  ConflictTable(const Shapes& shapes, int family, PairCondition condition)
      : shapes_(shapes), family_(family), condition_(std::move(condition)), data_(data_calculator(shapes.formulas)) {}

  std::optional<Conflicts::Table> make() {
    if (!list_members(0) || !list_members(1) || !overlaps_are_harmless()) return std::nullopt;
    list_orders();
    if (!condition_.joint.empty()) table_.related = relation();
    table_.routes.resize(shapes_.node_map.routes());
    return std::move(table_);
  }

 private:
  using Data = decltype(data_calculator(std::declval<const Formulas&>()));

  /// The visits whose order is read must be on the route of the loop's stop, so they must be of its request.
  bool list_members(int side) {
    const NodeMap& node_map = shapes_.node_map;
    const std::vector<int>& request_of = shapes_.blueprint.request_of;
    member_of_[side].assign(node_map.visits(), -1);
    for (int stop = 0; stop < node_map.visits(); ++stop) {
      if (node_map.node(stop).family != family_) continue;
      data_.slots[pair_slots[side]] = node_map.node(stop).index;
      if (!all_hold(data_, condition_.sides[side])) continue;
      std::vector<int> nodes;
      for (const Id visit : condition_.visits[side]) {
        const double index = data_.value(visit);
        const int node = is_absent(index) ? none : node_map.node_of(family_, static_cast<int>(index));
        if (!shapes_.is_stop(node) || request_of[node] != request_of[stop]) return false;
        nodes.push_back(node);
      }
      if (nodes.empty()) nodes.push_back(stop);
      for (const int node : nodes) {
        if (std::exchange(member_of_[side][node], static_cast<int>(stops_[side].size())) >= 0) return false;
      }
      table_.sides[side].push_back({nodes.front(), nodes.back()});
      stops_[side].push_back(node_map.node(stop).index);
    }
    return true;
  }

  /// Calls `visit` with every way to give positions to the visits of two members, also ways that give two visits one.
  template <class Visit>
  void for_each_arrangement(const Visit& visit) const {
    for (int code = 0; code < 256; ++code) {
      const PairCondition::Positions at{{{code & 3, code >> 2 & 3}, {code >> 4 & 3, code >> 6}}};
      const auto fits = [&](int side) { return (at[side][0] != at[side][1]) == (condition_.visits[side].size() == 2); };
      if (fits(0) && fits(1)) visit(at);
    }
  }

  /// Which of the first side's two entries equal which of the second's.
  static int overlap_of(std::array<int, 2> a, std::array<int, 2> b) {
    return (a[0] == b[0] ? 1 : 0) + (a[0] == b[1] ? 2 : 0) + (a[1] == b[0] ? 4 : 0) + (a[1] == b[1] ? 8 : 0);
  }

  /// The constraint skips members that have a visit in common, such as a stop paired with itself.
  bool overlaps_are_harmless() {
    std::array<bool, 16> can_break{};
    for_each_arrangement([&](const PairCondition::Positions& at) {
      if (condition_.broken_at(shapes_.formulas, at)) can_break[overlap_of(at[0], at[1])] = true;
    });
    for (int visit = 0; visit < shapes_.node_map.visits(); ++visit) {
      const int first = member_of_[0][visit];
      const int second = member_of_[1][visit];
      if (first < 0 || second < 0 || !can_break[overlap_of(table_.sides[0][first], table_.sides[1][second])]) continue;
      data_.slots[pair_slots[0]] = stops_[0][first];
      data_.slots[pair_slots[1]] = stops_[1][second];
      if (all_hold(data_, condition_.joint)) return false;
    }
    return true;
  }

  void list_orders() {
    for_each_arrangement([&](const PairCondition::Positions& at) {
      if (overlap_of(at[0], at[1]) == 0 && !condition_.broken_at(shapes_.formulas, at))
        table_.forbidden_orders &= ~(std::uint64_t{1} << Conflicts::order_of(at[0], at[1]));
    });
  }

  std::function<bool(int, int)> relation() const {
    auto test = [data = data_, joint = condition_.joint, stops = stops_](int first, int second) mutable {
      data.slots[pair_slots[0]] = stops[0][first];
      data.slots[pair_slots[1]] = stops[1][second];
      return all_hold(data, joint);
    };
    const int width = static_cast<int>(stops_[1].size());
    if (std::ssize(stops_[0]) * width > tuning::compile::most_tabulated_tests) return test;
    std::vector<char> related;
    for (int first = 0; first < std::ssize(stops_[0]); ++first) {
      shapes_.options.poll();
      for (int second = 0; second < width; ++second) related.push_back(test(first, second) ? 1 : 0);
    }
    return [related, width](int first, int second) { return related[first * width + second] != 0; };
  }

  const Shapes& shapes_;
  int family_;
  PairCondition condition_;
  Data data_;
  Conflicts::Table table_;
  std::array<std::vector<int>, 2> member_of_;  // by side, then node
  std::array<std::vector<int>, 2> stops_;      // by side, then member: what the loop's slot holds
};

/// The condition, given that required visits are served. What is left of a loop over a known set is written out, so
/// that it is not read again at every change.
Id with_required_served(Shapes& shapes, Id id) {
  Formulas& formulas = shapes.formulas;
  Formula formula = formulas[id];
  if (formula.is(Op::served)) {
    const int node = shapes.node_at(formula);
    return shapes.is_stop(node) && shapes.blueprint.wanted(node) ? formulas.constant(1) : id;
  }
  if (formula.op == Op::all && formula.form == Formula::Form::over_set && formula.ref2 == pair_slots[1] &&
      formulas.is_constant(formula.args[0]) && !is_absent(formulas[formula.args[0]].value)) {
    std::vector<Id> elements;
    for (const double row : formulas.instance().sets->elements(static_cast<int>(formulas[formula.args[0]].value))) {
      const Id element = with_slots(formulas, formula.args[1], {-1, -1, formulas.constant(row)});
      elements.push_back(with_required_served(shapes, element));
    }
    return formulas.make(Op::all, std::move(elements));
  }
  if (!formula.decided || formula.form != Formula::Form::plain || reads_plan(formula)) return id;
  for (Id& arg : formula.args) {
    arg = with_required_served(shapes, arg);
    if (formula.op == Op::logical_or && arg == formulas.constant(1)) return arg;
  }
  return formulas.make(formula.op, std::move(formula.args), formula.ref, formula.ref2);
}

}  // namespace

void take_conflicts(Shapes& shapes) {
  Blueprint& blueprint = shapes.blueprint;
  // By rule, then by what breaks it: its pieces, of which each covers a route.
  std::map<int, std::map<std::pair<int, std::vector<Literal>>, std::vector<Id>>> candidates;
  for (const Piece& rule : blueprint.rules) {
    const Formula& loop = shapes.formulas[rule.formula];
    if (auto literals = breach_of_stop_pair(shapes, loop))
      candidates[rule.label][{loop.ref, std::move(*literals)}].push_back(rule.formula);
  }
  std::set<std::pair<int, Id>> taken;
  for (const auto& [label, variants] : candidates) {
    if (variants.size() > tuning::compile::most_variants_of_a_rule) continue;
    for (const auto& [breach, loops] : variants) {
      const std::optional<PairCondition> condition = PairCondition::of(shapes.formulas, breach.first, breach.second);
      auto table = condition ? ConflictTable(shapes, breach.first, *condition).make() : std::nullopt;
      if (!table) continue;
      for (const Id loop : loops) {
        table->routes[shapes.route_at(shapes.formulas[loop])] = 1;
        taken.emplace(label, loop);
      }
      const auto make = [table = std::move(*table)](RouteState& state, const Routes& routes) {
        return std::make_shared<Conflicts>(state, routes, table);
      };
      blueprint.standalone.push_back({make, {label}});
    }
  }
  std::erase_if(blueprint.rules, [&](const Piece& rule) { return taken.contains({rule.label, rule.formula}); });
  // What `not together` asks of unserved visits is idle for those that are required.
  for (Piece& rule : blueprint.rules) {
    if (candidates.contains(rule.label)) rule.formula = with_required_served(shapes, rule.formula);
  }
  std::erase_if(blueprint.rules, [&](const Piece& rule) {
    return shapes.formulas.is_constant(rule.formula) && shapes.formulas[rule.formula].value != 0;
  });
}

}  // namespace seqcp::compiler
