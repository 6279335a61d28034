#include "cp/compiler/pass/intermediate_stops.hpp"

#include <algorithm>

#include "cp/formula/support.hpp"
#include "propagators/core/random.hpp"
#include "propagators/core/tuning.hpp"

namespace seqcp::compiler {

namespace {

/// The visits that are part of a larger request, or must be served.
std::vector<bool> visits_in_requests(const Blueprint& blueprint, int visits) {
  std::vector<bool> bound(visits);
  for (const auto* pairs : {&blueprint.ties, &blueprint.bundles}) {
    for (const auto& [first, second] : *pairs) bound[first] = bound[second] = true;
  }
  for (const Alternatives& alternatives : blueprint.alternatives) {
    for (const int visit : alternatives.visits) bound[visit] = true;
  }
  const auto note_prizes = [&](const std::vector<Assignment::Choices>& choices) {
    for (int visit = 0; visit < visits; ++visit)
      bound[visit] = bound[visit] || choices[visit].left_out != 0 || choices[visit].prize() > 0;
  };
  note_prizes(blueprint.choices);
  for (const auto& [level, choices] : blueprint.lower_choices) note_prizes(choices);
  return bound;
}

/// The visits that something besides the pass may need. Moves go on offering those.
std::vector<bool> needed_by_others(const Shapes& shapes) {
  const Blueprint& blueprint = shapes.blueprint;
  const auto relieves = [](const Blueprint::LoadLimit& limit) {
    return std::ranges::any_of(limit.cargo, [](const Cargo& item) { return item.amount < 0; });
  };
  bool all = !blueprint.standalone.empty() || !blueprint.registered.empty() ||
             std::ranges::any_of(blueprint.load_limits, relieves);
  std::vector<bool> needed(shapes.node_map.visits());
  for (const auto& [first, second] : blueprint.orders) needed[first] = needed[second] = true;
  for (const std::vector<Piece>* pieces : {&blueprint.rules, &blueprint.costs}) {
    for (const Piece& piece : *pieces) {
      if (all) break;
      const Support support = support_of(shapes.formulas, shapes.node_map, piece.formula);
      for (const std::vector<int>* visits : {&support.members, &support.places}) {
        for (const int visit : *visits) needed[visit] = true;
      }
      all = support.anything || support.quantities || !support.places.empty();
      for_each_part(shapes.formulas, piece.formula, [&](Id part) { all = all || shapes.formulas[part].is_loop(); });
    }
  }
  return all ? std::vector<bool>(needed.size(), true) : needed;
}

/// Whether the stop may be worth its place as a short cut, or as a bridge where legs are missing. It reads a sample.
bool may_shorten(const Blueprint& blueprint, int stop, int visits, int route) {
  std::vector<Matrix> matrices;
  for (const Blueprint::LengthSum& sum : blueprint.length_sums) matrices.push_back(sum.routes[route].legs);
  for (const Blueprint::Schedule& schedule : blueprint.schedules) matrices.push_back(schedule.table.travel[route]);
  Random random(stop);
  return std::ranges::any_of(matrices, [&](const Matrix& legs) {
    for (int draw = 0; legs && draw < tuning::pass::short_cut_samples; ++draw) {
      const int from = random.below(visits);
      const int to = random.below(visits);
      const double direct = legs(from, to);
      if (direct == infinity || legs(from, stop) + legs(stop, to) < tuning::pass::short_cut_share * direct) return true;
    }
    return false;
  });
}

}  // namespace

void find_intermediate_stops(const Shapes& shapes, bool only_for_rules, PassPlan& plan) {
  const NodeMap& node_map = shapes.node_map;
  const Blueprint& blueprint = shapes.blueprint;
  const std::vector<bool> bound = visits_in_requests(blueprint, node_map.visits());
  std::vector<bool> needed;
  std::vector<bool> shortens;  // by kind
  std::map<std::tuple<int, int, int, std::vector<double>>, int> kinds;
  for (int visit = 0; visit < node_map.visits(); ++visit) {
    const auto [family, index] = node_map.node(visit);
    const Instance& instance = node_map.instance();
    const Table::Visit& declared = instance.tables[instance.program->families[family].table].visits[index];
    if (!declared.optional || bound[visit]) continue;
    if (needed.empty()) needed = needed_by_others(shapes);
    const Assignment::Choices& choices = blueprint.choices[visit];
    const auto [kind, fresh] = kinds.try_emplace({family, declared.declaration, declared.row, choices.on_route},
                                                 static_cast<int>(plan.stop_kinds.size()));
    if (fresh) plan.stop_kinds.emplace_back();
    for (int route = 0; fresh && route < node_map.routes(); ++route) {
      if (choices.on(route) < infinity && plan.routes[route].code >= 0)
        plan.routes[route].stop_kinds.push_back(kind->second);
    }
    plan.stop_kinds[kind->second].push_back(visit);
    plan.kind_of[visit] = kind->second;
    if (fresh) {
      const auto route = std::ranges::find_if(choices.on_route, [](double cost) { return cost < infinity; });
      const bool usable = route != choices.on_route.end() || choices.on_route.empty();
      shortens.push_back(usable && may_shorten(blueprint, visit, node_map.visits(),
                                               static_cast<int>(route - choices.on_route.begin())));
    }
    plan.owned[visit] = only_for_rules && !needed[visit] && !shortens[kind->second] ? 1 : 0;
  }
}

}  // namespace seqcp::compiler
