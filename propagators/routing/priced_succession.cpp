#include "propagators/routing/priced_succession.hpp"

#include <algorithm>

#include "propagators/core/tuning.hpp"

namespace seqcp {

PricedSuccession::PricedSuccession(RouteState& state, const Routes& routes, Succession::Table table)
    : RouteConstraint(Stage::cost),
      table_(std::move(table)),
      penalties_(state.reserve(routes.nodes())),
      weights_(state.reserve(routes.nodes(), 1)),
      count_(state.reserve(1)) {}

void PricedSuccession::set_penalty(RouteState& state, int node, double penalty) const {
  const double old_penalty = state[penalties_ + node];
  if (penalty == old_penalty) return;
  const int more = (penalty > 0 ? 1 : 0) - (old_penalty > 0 ? 1 : 0);
  state.set(penalties_ + node, penalty);
  state.add(count_, more);
  state.add(address::broken, more);
  // Without a broken rule, the sum's rounding errors are cleared.
  state.set(address::penalty, state[address::broken] > 0 ? state[address::penalty] + penalty - old_penalty : 0);
}

bool PricedSuccession::update(Domain& domain, const Change& change) {
  const Routes& routes = domain.routes();
  RouteState& state = domain.state();
  if (change.everything) state.set(count_, 0);
  for (int node = 0; change.everything && node < routes.nodes(); ++node) state.set(penalties_ + node, 0);
  for (const std::span<const int> nodes : {change.removed, domain.rewired()}) {
    for (const int node : nodes) {
      const bool binds = routes.served(node) && table_.routes[routes.route_of(node)] != 0;
      set_penalty(state, node, binds ? penalty_of(domain, node, routes.next(node)) : 0);
    }
  }
  return true;
}

void PricedSuccession::price_legs(const Domain& domain, int first, int last, const Stretch& stretch) const {
  if (table_.routes[stretch.route] == 0) return;
  const auto order = domain.routes().order(stretch.route);
  for (int gap = stretch.first; gap <= stretch.last; ++gap) {
    if (stretch.price[gap] == infinity) continue;
    const double into = first == Routes::nowhere ? 0 : penalty_of(domain, order[gap], first);
    const double out_of = last == Routes::nowhere ? 0 : penalty_of(domain, last, order[gap + 1]);
    stretch.price[gap] += penalty_price_ * (into + out_of - domain.state()[penalties_ + order[gap]]);
  }
}

/// The side of a visit that faces its partner is not priced, as the partner may be inserted there.
void PricedSuccession::price(const Domain& domain, const Candidate& candidate, std::span<const Stretch> stretches) {
  penalty_price_ = candidate.penalty_price;
  const bool alone = candidate.partner == Routes::nowhere;
  for (const Stretch& stretch : stretches) {
    price_legs(domain, alone || candidate.leads ? candidate.visit : Routes::nowhere,
               alone || !candidate.leads ? candidate.visit : Routes::nowhere, stretch);
  }
}

void PricedSuccession::screen_pair(const Domain& domain, PairScan& scan) {
  const Stretch& stretch = scan.stretch;
  if (table_.routes[stretch.route] == 0) return;
  const auto order = domain.routes().order(stretch.route);
  const double onward = penalty_of(domain, scan.first, scan.next);
  for (int gap = stretch.first; gap <= stretch.last; ++gap) {
    if (stretch.price[gap] == infinity) continue;
    const double penalty =
        gap == scan.gap ? penalty_of(domain, scan.first, scan.second) + penalty_of(domain, scan.second, scan.next)
                        : onward + penalty_of(domain, order[gap], scan.second);
    stretch.price[gap] += penalty_price_ * penalty;
  }
}

void PricedSuccession::price_block(const Domain& domain, std::span<const int> block,
                                   std::span<const Stretch> stretches) {
  for (const Stretch& stretch : stretches) price_legs(domain, block.front(), block.back(), stretch);
}

void PricedSuccession::escalate(Domain& domain, std::vector<int>& culprits) {
  const Routes& routes = domain.routes();
  RouteState& state = domain.state();
  for (int node = 0; state[count_] > 0 && node < routes.nodes(); ++node) {
    if (state[penalties_ + node] == 0) continue;
    state.add(weights_ + node, tuning::formulas::weight_step);
    set_penalty(state, node, state[weights_ + node]);
    for (const int end : {node, routes.next(node)}) {
      if (routes.is_visit(end)) culprits.push_back(end);
    }
  }
}

}  // namespace seqcp
