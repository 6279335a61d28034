#pragma once

#include <vector>

#include "propagators/core/route_constraint.hpp"

namespace seqcp {

/// Each route begins with given stops, in their order. Local search never takes them out again. They must be wanted,
/// and allowed on their own route alone; proofs keep the rules that say so.
class LockedStops : public RouteConstraint, public RouteTracker {
 public:
  LockedStops(RouteState& state, const Routes& routes, std::vector<std::vector<int>> by_route);

  bool has(int visit) const { return ranks_[visit] >= 0; }

  bool update(Domain& domain, const Change& change) override;
  Screens screens() const override { return {.narrow = true}; }
  void narrow(const Domain& domain, const Candidate& candidate, std::span<Stretch> stretches) override;

 private:
  std::vector<std::vector<int>> by_route_;
  std::vector<int> ranks_;  // by visit: its place among those of its route, or -1
  int placed_;              // by route: how many of them it has
};

}  // namespace seqcp
