// The part of Timing that follows local search where there are only windows and legs. It does what `Propagation` does,
// without its queues and causes.

#include <algorithm>

#include "propagators/timing/timing.hpp"

namespace seqcp {

/// Unless it starts `afresh` from the windows, the bounds only tighten.
bool Timing::walk_plainly(Domain& domain, const Change& change, bool afresh) const {
  RouteState& state = domain.state();
  const double* legs = state.from(legs_);
  const double* opens = afresh ? opens_of(state) : state.from(earliest_);
  const double* closes = afresh ? closes_of(state) : state.from(latest_);
  const int earliest = earliest_;
  const int latest = latest_;
  const auto reset = [&](int node) {
    state.set(earliest + node, opens[node]);
    state.set(latest + node, closes[node]);
  };
  for (const int visit : change.removed) {
    if (!domain.routes().placed(visit)) reset(visit);
  }
  for (const int route : change.routes) {
    const auto order = domain.routes().order(route);
    if (order.size() == 2) {
      std::ranges::for_each(order, reset);
      continue;
    }
    // Both directions in one loop, so that their chains of additions overlap.
    double early = -infinity;
    double late = infinity;
    double overrun = 0;
    for (std::size_t step = 0; step < order.size(); ++step) {
      const int ahead = order[step];
      const int behind = order[order.size() - 1 - step];
      early = std::max(early, opens[ahead]);
      late = std::min(closes[behind], late - legs[behind]);
      state.set(earliest + ahead, early);
      state.set(latest + behind, late);
      overrun = std::max(overrun, early < infinity ? early - closes[ahead] : infinity);
      early += legs[ahead];
    }
    if (overrun > 10 * noise_) return false;
  }
  return true;
}

bool Timing::extend_plainly(Domain& domain, std::span<const int> inserted) const {
  RouteState& state = domain.state();
  const Routes& routes = domain.routes();
  const double* legs = state.from(legs_);
  const double* earliest = state.from(earliest_);
  const double* latest = state.from(latest_);
  const double noise = noise_;
  const auto is_open = [&](int node) {
    return earliest[node] <= latest[node] + 10 * noise && earliest[node] < infinity;
  };
  for (const int visit : inserted) {
    const auto order = routes.order(routes.route_of(visit));
    const int* own = &order[routes.position(visit)];
    if (!is_open(order.front()) || !is_open(order.back())) return false;
    for (const int* node = own; node <= &order.back(); ++node) {
      const double time = earliest[node[-1]] + legs[node[-1]];
      if (node != own && time <= earliest[*node] + noise) break;
      state.set(earliest_ + *node, std::max(time, earliest[*node]));
      if (!is_open(*node)) return false;
    }
    for (const int* node = own;; --node) {
      const double time = latest[node[1]] - legs[*node];
      if (node != own && time >= latest[*node] - noise) break;
      state.set(latest_ + *node, std::min(time, latest[*node]));
      if (node == &order.front()) break;
    }
  }
  return true;
}

}  // namespace seqcp
