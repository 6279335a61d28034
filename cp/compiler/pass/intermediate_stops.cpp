#include "cp/compiler/pass/intermediate_stops.hpp"

#include <algorithm>

#include "cp/formula/support.hpp"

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

}  // namespace

void find_intermediate_stops(const Shapes& shapes, bool only_for_rules, PassPlan& plan) {
  const NodeMap& node_map = shapes.node_map;
  const Blueprint& blueprint = shapes.blueprint;
  const std::vector<bool> bound = visits_in_requests(blueprint, node_map.visits());
  std::vector<bool> needed;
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
    plan.owned[visit] = only_for_rules && !needed[visit] ? 1 : 0;
  }
}

}  // namespace seqcp::compiler
