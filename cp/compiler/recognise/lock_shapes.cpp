#include "cp/compiler/recognise/lock_shapes.hpp"

#include <algorithm>
#include <map>

namespace seqcp::compiler {

namespace {

/// `position(x)`, `previous(x)` or `next(x)` equals a constant.
struct Pin {
  Op word;
  int node;
  double value;
};

std::optional<Pin> as_pin(const Shapes& shapes, Id rule) {
  const Formulas& formulas = shapes.formulas;
  for (int side = 0; formulas[rule].is(Op::equal) && side < 2; ++side) {
    const Formula& word = formulas[formulas[rule].args[side]];
    const Formula& other = formulas[formulas[rule].args[1 - side]];
    const bool places = word.is(Op::position) || word.is(Op::previous) || word.is(Op::next);
    if (places && other.is(Op::constant) && shapes.node_at(word) != none)
      return Pin{word.op, shapes.node_at(word), other.value};
  }
  return std::nullopt;
}

/// The only route that may serve a wanted visit; else `none`.
int only_route(const Shapes& shapes, int visit) {
  if (!shapes.is_stop(visit) || !shapes.blueprint.wanted(visit)) return none;
  int found = none;
  for (int route = 0; route < shapes.node_map.routes(); ++route) {
    if (shapes.blueprint.choices[visit].on(route) == infinity) continue;
    if (found != none) return none;
    found = route;
  }
  return found;
}

}  // namespace

void take_locks(Shapes& shapes) {
  Blueprint& blueprint = shapes.blueprint;
  const NodeMap& node_map = shapes.node_map;
  std::map<std::pair<int, double>, int> by_position;  // a route and a position
  std::map<int, int> by_previous;
  for (const Piece& rule : blueprint.rules) {
    const std::optional<Pin> pin = as_pin(shapes, rule.formula);
    if (!pin) continue;
    if (pin->word == Op::position) {
      by_position[{only_route(shapes, pin->node), pin->value}] = pin->node;
    } else if (const int other = node_map.node_of(node_map.node(pin->node).family, static_cast<int>(pin->value));
               other != none) {
      by_previous[pin->word == Op::next ? pin->node : other] = pin->word == Op::next ? other : pin->node;
    }
  }
  // `next` of a route's start says nothing while the route is unused, so only a stop that is bound to the route counts.
  std::vector<std::vector<int>> locked(node_map.routes());
  std::vector<int> positions(node_map.nodes(), -1);
  std::vector<int> successors(node_map.nodes(), none);
  bool any = false;
  for (int route = 0; route < node_map.routes(); ++route) {
    for (int last = node_map.start(route);;) {
      const auto placed = by_position.find({route, locked[route].size() + 1.0});
      const auto follower = by_previous.find(last);
      const int visit = placed != by_position.end()     ? placed->second
                        : follower != by_previous.end() ? follower->second
                                                        : none;
      if (only_route(shapes, visit) != route || positions[visit] >= 0) break;
      locked[route].push_back(last = successors[last] = visit);
      positions[visit] = static_cast<int>(locked[route].size());
      any = true;
    }
  }
  if (!any) return;
  blueprint.locked = std::move(locked);
  std::erase_if(blueprint.rules, [&](const Piece& rule) {
    const std::optional<Pin> pin = as_pin(shapes, rule.formula);
    if (!pin || pin->word == Op::position) return pin && positions[pin->node] > 0 && positions[pin->node] == pin->value;
    const int other = node_map.node_of(node_map.node(pin->node).family, static_cast<int>(pin->value));
    return other != none && (pin->word == Op::next ? successors[pin->node] == other : successors[other] == pin->node);
  });
}

}  // namespace seqcp::compiler
