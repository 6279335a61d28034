#pragma once

#include <utility>
#include <vector>

#include "propagators/core/route_constraint.hpp"

namespace seqcp {

/// Pairs of visits never cross: of two pairs on one route, one lies within the other, or they lie apart.
class Nesting : public RouteConstraint, public RouteFilter, public RouteTracker {
 public:
  /// Throws `std::invalid_argument` if a visit is in two pairs.
  Nesting(RouteState& state, const Routes& routes, const std::vector<std::pair<int, int>>& pairs);

  bool filter(Domain& domain, CostBound& bound) override;
  bool update(Domain& domain, const Change& change) override;
  Screens screens() const override { return {.price = true, .pair = true}; }
  void price(const Domain& domain, const Candidate& candidate, std::span<const Stretch> stretches) override;
  void screen_pair(const Domain& domain, PairScan& scan) override;
  void describe(Structure& structure) const override { structure.nested = true; }

 private:
  /// Where the partner of the route's node at `position` is; `position` itself if it has none there.
  int partner_position(const Routes& routes, int route, int position) const;
  bool well_nested(const Routes& routes, int route) const;
  /// Calls `ban` with each gap beyond `gap`, in the direction `step`, that a pair separates from it.
  template <class Ban>
  void each_separated(const Routes& routes, int route, int gap, int step, Ban ban) const;
  template <class Ban>
  void each_separated_from_partner(const Routes& routes, int visit, Ban ban) const;

  std::vector<int> partners_;  // by node; itself if it has none
};

}  // namespace seqcp
