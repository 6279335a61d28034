#include "cp/compiler/recognise/succession_shapes.hpp"

#include <algorithm>
#include <bit>
#include <map>
#include <numeric>
#include <set>

#include "cp/formula/calculator.hpp"
#include "cp/formula/support.hpp"
#include "propagators/core/random.hpp"
#include "propagators/core/tuning.hpp"
#include "propagators/routing/priced_succession.hpp"

namespace seqcp::compiler {

namespace {

/// Decides whether local search can do without forbidden legs. It can if taking a request out of a plan seldom makes
/// one, since putting the requests back then builds the plan.
class BuildingTest {
 public:
  BuildingTest(const Shapes& shapes, int family, const Succession::Table& table)
      : node_map_(shapes.node_map),
        blueprint_(shapes.blueprint),
        table_(table),
        orders_(blueprint_.orders.begin(), blueprint_.orders.end()) {
    const Table& rows = node_map_.instance().tables[node_map_.instance().program->families[family].table];
    std::map<int, Trip> trips;
    for (int node = 0; node < node_map_.nodes(); ++node) {
      if (node_map_.node(node).family != family) continue;
      const bool is_stop = shapes.is_stop(node);
      if (is_stop) trips[blueprint_.request_of[node]].push_back(node);
      if (!is_stop && table.routes[node_map_.route_of_end(node)] == 0) continue;
      const bool starts = !is_stop && node == node_map_.start(node_map_.route_of_end(node));
      if (is_stop || starts) tails_.push_back(node);
      if (!starts) heads_.push_back(node);
    }
    for (auto& [request, trip] : trips) {
      if (orders_.contains({trip.back(), trip.front()})) std::ranges::reverse(trip);
      const bool spare = !blueprint_.wanted(request) && rows.visits[node_map_.node(request).index].optional;
      (spare ? spare_trips_ : trips_).push_back(std::move(trip));
    }
  }

  /// Declared optional visits need not do alone, as they may come in around a block. They are sampled apart, since
  /// a few of them may be there just to bridge forbidden legs.
  bool passes() const {
    const auto closes = [&](const Blueprint::Nest& nest) {
      return std::ranges::all_of(nest.pairs, [&](auto pair) { return table_.allows(pair.first, pair.second); });
    };
    return std::ranges::all_of(blueprint_.nests, closes) &&
           std::ranges::all_of(trips_, [&](const Trip& trip) { return does_alone(trip); }) && leave_cleanly(trips_) &&
           leave_cleanly(spare_trips_);
  }

 private:
  using Trip = std::vector<int>;

  /// Whether it may be the only request of a route. Of a large fleet, some routes stand for all.
  bool does_alone(const Trip& trip) const {
    const auto fits = [&](int route, int first, int last) {
      return !orders_.contains({last, first}) && table_.allows(node_map_.start(route), first) &&
             (first == last || table_.allows(first, last)) && table_.allows(last, node_map_.end(route));
    };
    const auto stride =
        static_cast<int>(1 + std::ssize(trips_) * node_map_.routes() / tuning::compile::most_tabulated_tests);
    for (int route = 0; route < node_map_.routes(); route += stride) {
      if (table_.routes[route] == 0 || blueprint_.choices[trip.front()].on(route) == infinity) continue;
      if (trip.size() > 2 || !(fits(route, trip.front(), trip.back()) || fits(route, trip.back(), trip.front())))
        return false;
    }
    return true;
  }

  bool leave_cleanly(const std::vector<Trip>& trips) const {
    if (trips.empty()) return true;
    Random random(1);
    int removals = 0;
    int failures = 0;
    for (int sample = 0; sample < tuning::compile::sampled_removals; ++sample) {
      const Trip& trip = trips[random.below(trips.size())];
      const int tail = random.pick(tails_);
      const int head = random.pick(heads_);
      const bool empties_route = tail >= node_map_.visits() && head >= node_map_.visits();
      if (tail == head || std::ranges::count(trip, tail) + std::ranges::count(trip, head) > 0 ||
          !table_.allows(tail, trip.front()) || !table_.allows(trip.back(), head))
        continue;
      ++removals;
      failures += empties_route || table_.allows(tail, head) ? 0 : 1;
    }
    return failures <= tuning::compile::most_failing_removals * removals;
  }

  const NodeMap& node_map_;
  const Blueprint& blueprint_;
  const Succession::Table& table_;
  std::set<std::pair<int, int>> orders_;
  std::vector<Trip> trips_;
  std::vector<Trip> spare_trips_;
  std::vector<int> tails_;  // the nodes that a leg may leave
  std::vector<int> heads_;
};

/// Replaces the test by rows, unless they are too many. The nodes of one kind have the same successors.
void tabulate_successors(const Shapes& shapes, const std::vector<int>& kinds, Succession::Table& table) {
  const int nodes = shapes.node_map.nodes();
  const int count = kinds.empty() ? 0 : std::ranges::max(kinds) + 1;
  if (std::int64_t{count} * nodes > tuning::compile::most_tabulated_tests) return;
  table.follows.resize(count);
  for (int from = 0; from < nodes; ++from) {
    std::vector<char>& row = table.follows[kinds[from]];
    if (!row.empty()) continue;
    shapes.options.poll();
    for (int to = 0; to < nodes; ++to) row.push_back(table.test(from, to) ? 1 : 0);
  }
  table.kinds = kinds;
  table.test = nullptr;
}

void post_successions(Shapes& shapes, int family, const std::vector<int>& kinds, Succession::Table table,
                      const Labels& labels) {
  tabulate_successors(shapes, kinds, table);
  const bool hard = shapes.options.proves() || BuildingTest(shapes, family, table).passes();
  const auto make = [table = std::move(table), hard](RouteState& state,
                                                     const Routes& routes) -> std::shared_ptr<RouteConstraint> {
    if (hard) return std::make_shared<Succession>(state, table);
    return std::make_shared<PricedSuccession>(state, routes, table);
  };
  shapes.blueprint.standalone.push_back({make, labels});
}

/// Appends the largest parts of a formula that read slot 0 alone.
void list_tail_parts(const Formulas& formulas, Id id, std::vector<Id>& parts) {
  if (formulas[id].free_slots == 1) return parts.push_back(id);
  if ((formulas[id].free_slots & 1U) == 0) return;
  for (const Id arg : formulas[id].args) list_tail_parts(formulas, arg, parts);
}

/// Nodes are of one kind if all that the condition reads of a leg's first visit is the same for them.
std::vector<int> kinds_of_tails(const Shapes& shapes, int family, Id condition) {
  std::vector<Id> parts;
  list_tail_parts(shapes.formulas, condition, parts);
  auto data = data_calculator(shapes.formulas);
  std::map<std::pair<bool, std::vector<std::uint64_t>>, int> known;
  std::vector<int> kinds;
  for (int node = 0; node < shapes.node_map.nodes(); ++node) {
    const bool own = shapes.node_map.node(node).family == family;
    data.slots[0] = shapes.node_map.node(node).index;
    std::vector<std::uint64_t> values;
    for (const Id part : own ? parts : std::span<const Id>())
      values.push_back(std::bit_cast<std::uint64_t>(data.value(part)));
    kinds.push_back(known.try_emplace({own, std::move(values)}, static_cast<int>(known.size())).first->second);
  }
  return kinds;
}

bool is_loop_over_leg_data(const Shapes& shapes, const Formula& loop) {
  return loop.op == Op::all && loop.form == Formula::Form::over_legs && shapes.route_at(loop) != none &&
         !shapes.formulas[loop.args[1]].decided;
}

void take_leg_loops(Shapes& shapes) {
  std::vector<Piece>& rules = shapes.blueprint.rules;
  std::map<int, std::set<Id>> conditions;  // by rule
  for (const Piece& rule : rules) {
    if (const Formula& loop = shapes.formulas[rule.formula]; is_loop_over_leg_data(shapes, loop))
      conditions[rule.label].insert(loop.args[1]);
  }
  std::map<std::pair<int, Id>, std::pair<std::vector<char>, Labels>> taken;  // by family and condition: the routes
  std::erase_if(rules, [&](const Piece& rule) {
    const Formula& loop = shapes.formulas[rule.formula];
    if (!is_loop_over_leg_data(shapes, loop) ||
        conditions[rule.label].size() > tuning::compile::most_variants_of_a_rule)
      return false;
    auto& [routes, labels] = taken[{loop.ref, loop.args[1]}];
    routes.resize(shapes.node_map.routes());
    routes[shapes.route_at(loop)] = 1;
    labels.insert(rule.label);
    return true;
  });
  for (const auto& [key, scope] : taken) {
    const auto test = [data = data_calculator(shapes.formulas), &node_map = shapes.node_map, family = key.first,
                       condition = key.second](int from, int to) mutable {
      data.slots[0] = node_map.node(from).index;
      data.slots[1] = node_map.node(to).index;
      return node_map.node(from).family != family || node_map.node(to).family != family || data.value(condition) != 0;
    };
    post_successions(shapes, key.first, kinds_of_tails(shapes, key.first, key.second), {{}, {}, scope.first, test},
                     scope.second);
  }
}

/// A rule's value if the one neighbour that it reads is this visit.
double value_beside(const Formulas& formulas, Id rule, double neighbour) {
  return supposing(formulas, [=](const Formula& /*word*/, double /*a*/, double /*b*/) { return neighbour; })
      .value(rule);
}

/// The `next` or `previous` of a known visit, if the rule reads nothing else of the plan and does not force that visit;
/// else -1.
Id only_neighbour_in(const Shapes& shapes, Id rule) {
  const Formulas& formulas = shapes.formulas;
  std::vector<Id> words;
  for_each_part(formulas, rule, [&](Id part) {
    if (reads_plan(formulas[part]) || (formulas[part].is_loop() && formulas[part].decided)) words.push_back(part);
  });
  if (words.size() != 1 || !(formulas[words[0]].is(Op::next) || formulas[words[0]].is(Op::previous))) return -1;
  // Naming the neighbour makes the two visits one request, which needs the rule as it is written.
  const bool names_it = formulas[rule].is(Op::equal) && std::ranges::count(formulas[rule].args, words[0]) > 0;
  return names_it || shapes.node_at(formulas[words[0]]) == none || value_beside(formulas, rule, absent) == 0 ? -1
                                                                                                             : words[0];
}

void take_neighbour_rules(Shapes& shapes) {
  const NodeMap& node_map = shapes.node_map;
  struct Neighbours {
    std::vector<std::vector<Id>> on_next;  // by node
    std::vector<std::vector<Id>> on_previous;
    Labels labels;
  };
  std::map<int, Neighbours> taken;  // by family
  std::erase_if(shapes.blueprint.rules, [&](const Piece& rule) {
    const Id id = only_neighbour_in(shapes, rule.formula);
    if (id < 0) return false;
    const Formula& word = shapes.formulas[id];
    Neighbours& own = taken[word.ref];
    own.on_next.resize(node_map.nodes());
    own.on_previous.resize(node_map.nodes());
    (word.op == Op::next ? own.on_next : own.on_previous)[shapes.node_at(word)].push_back(rule.formula);
    own.labels.insert(rule.label);
    return true;
  });
  for (const auto& [family, neighbours] : taken) {
    const auto test = [&formulas = shapes.formulas, &node_map, rules = neighbours](int from, int to) {
      const auto hold = [&](const std::vector<Id>& own, int neighbour) {
        return std::ranges::all_of(
            own, [&](Id rule) { return value_beside(formulas, rule, node_map.node(neighbour).index) != 0; });
      };
      return node_map.node(from).family != node_map.node(to).family ||
             (hold(rules.on_next[from], to) && hold(rules.on_previous[to], from));
    };
    std::vector<int> kinds(node_map.nodes());
    std::iota(kinds.begin(), kinds.end(), 0);
    post_successions(shapes, family, kinds, {{}, {}, std::vector<char>(node_map.routes(), 1), test}, neighbours.labels);
  }
}

}  // namespace

void take_forbidden_legs(Shapes& shapes) {
  take_leg_loops(shapes);
  take_neighbour_rules(shapes);
}

}  // namespace seqcp::compiler
