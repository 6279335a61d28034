#include "propagators/routing/locked_stops.hpp"

#include <algorithm>

namespace seqcp {

LockedStops::LockedStops(RouteState& state, const Routes& routes, std::vector<std::vector<int>> by_route)
    : RouteConstraint(Stage::pairing),
      by_route_(std::move(by_route)),
      ranks_(routes.visits(), -1),
      placed_(state.reserve(routes.count())) {
  for (const std::vector<int>& visits : by_route_) {
    for (int rank = 0; rank < std::ssize(visits); ++rank) ranks_[visits[rank]] = rank;
  }
}

/// While the first plan is built, some may be missing.
bool LockedStops::update(Domain& domain, const Change& change) {
  const Routes& routes = domain.routes();
  for (const int route : change.routes) {
    int placed = 0;
    for (const int visit : by_route_[route]) {
      if (routes.placed(visit) && (routes.route_of(visit) != route || routes.position(visit) != ++placed)) return false;
    }
    domain.state().set(placed_ + route, placed);
  }
  return true;
}

void LockedStops::narrow(const Domain& domain, const Candidate& candidate, std::span<Stretch> stretches) {
  const int rank = ranks_[candidate.visit];
  for (Stretch& stretch : stretches) {
    int gap = static_cast<int>(domain.state()[placed_ + stretch.route]);
    if (rank >= 0) {
      const auto is_ahead = [&](int visit) { return ranks_[visit] < rank; };
      gap = static_cast<int>(std::ranges::count_if(domain.routes().stops(stretch.route).first(gap), is_ahead));
      stretch.last = std::min(stretch.last, gap);
    }
    stretch.first = std::max(stretch.first, gap);
  }
}

}  // namespace seqcp
