// The part of Timing that obeys another constraint's delays and windows.

#include <algorithm>

#include "propagators/timing/timing.hpp"

namespace seqcp {

void Timing::reserve_revisions(RouteState& state, int nodes) {
  revisions_ = {state.reserve(nodes), state.reserve(nodes, -infinity), state.reserve(nodes, infinity)};
  revised_opens_ = state.reserve(points());
  revised_closes_ = state.reserve(points());
  for (int point = 0; point < points(); ++point) {
    state.set(revised_opens_ + point, opens_[point]);
    state.set(revised_closes_ + point, closes_[point]);
  }
  if (spans_.empty()) return;
  segments_.resize(spans_.size());
  stamps_ = state.reserve(static_cast<int>(spans_.size()));
}

/// Takes in the revised windows, and the delays on legs that are not new. Lists the served nodes whose bounds must be
/// passed on, and returns true if some bounds may be too tight now.
bool Timing::take_revisions(Domain& domain, const Change& change, std::vector<int>& tightened) const {
  RouteState& state = domain.state();
  const Routes& routes = domain.routes();
  const int nodes = routes.nodes();
  bool loosened = false;
  const auto take_delay = [&](int node) {
    if (!routes.served(node) || routes.is_start(node)) return;
    const int from = routes.previous(node);
    const Matrix& travel = table_.travel[routes.route_of(node)];
    if (!travel) return;
    const double duration = leg(travel, from, node) + state[revisions_.delays + node];
    if (duration == state[legs_ + from]) return;
    state.set(legs_ + from, duration);
    tightened.insert(tightened.end(), {from, node});
  };
  const auto take_window = [&](int node) {
    const auto [low, high] = window_of(node, {state[revisions_.opens + node], state[revisions_.closes + node]});
    if (low == state[revised_opens_ + node] && high == state[revised_closes_ + node]) return;
    const bool served = routes.served(node);
    const bool wider = low < state[revised_opens_ + node] || high > state[revised_closes_ + node];
    state.set(revised_opens_ + node, low);
    state.set(revised_closes_ + node, high);
    // A node that has just left keeps its bounds, which tell what it has pushed.
    if (!served && change.loosened && std::ranges::count(change.routes, routes.route_of(node)) > 0) return;
    if (!served && std::ranges::count(change.removed, node) > 0) return;
    state.set(earliest_ + node, served ? std::max(low, state[earliest_ + node]) : low);
    state.set(latest_ + node, served ? std::min(high, state[latest_ + node]) : high);
    loosened = loosened || (served && wider);
    if (served) tightened.push_back(node);
  };
  for (int node = 0; change.everything && node < nodes; ++node) take_window(node);
  const std::size_t count = change.everything ? 0 : state.changes_since(change.state_mark).size();
  for (std::size_t index = 0; index < count; ++index) {
    const auto [address, old_value] = state.changes_since(change.state_mark)[index];
    const int offset = address - revisions_.delays;
    if (offset < 0 || offset >= 3 * nodes) continue;
    if (offset < nodes) {
      take_delay(offset);
      loosened = loosened || state[address] < old_value;
    } else {
      take_window(offset - (offset < 2 * nodes ? nodes : 2 * nodes));
    }
  }
  return loosened;
}

std::optional<Timing::Span> Timing::join_roughly(const Domain& domain, const Prefix& prefix, int node) const {
  const RouteState& state = domain.state();
  const Routes& routes = domain.routes();
  const int route = routes.route_of(node);
  const int times = routes.used(route) ? chosen_ : earliest_;
  const double start = state[times + routes.start(route)];
  if (routes.is_end(node)) return Span{start, prefix.earliest, 0};
  const int next = routes.next(node);
  const double time = prefix.earliest + state[legs_ + node];
  if (time > state[latest_ + next] + 10 * noise_) return std::nullopt;
  const double end = state[times + routes.end(route)] + std::max(0.0, time - state[times + next]);
  return Span{start, std::min(end, state[latest_ + routes.end(route)]), 0};
}

}  // namespace seqcp
