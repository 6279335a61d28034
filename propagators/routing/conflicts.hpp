#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <vector>

#include "propagators/core/route_constraint.hpp"

namespace seqcp {

/// Members of two sides that may not share a route, or not in certain orders. No insertion mends that, so a partial
/// route must hold as it stands. The work depends on a route's length, not on the number of pairs.
class Conflicts : public RouteConstraint, public RouteFilter, public RouteTracker {
 public:
  /// Two visits that are always on one route, or one visit twice. A visit is in one member of a side at most.
  using Member = std::array<int, 2>;
  /// The positions of a member's visits.
  using Span = std::array<int, 2>;

  struct Table {
    std::array<std::vector<Member>, 2> sides;
    /// Whether a member of the first side conflicts with one of the second. If empty, all do. Members that have a visit
    /// in common never conflict.
    std::function<bool(int, int)> related = {};
    std::uint64_t forbidden_orders = ~std::uint64_t{0};  // one bit for each `order_of`
    std::vector<char> routes = {};                       // whether it holds on each
  };

  /// Numbers the orders of a member of the first side and one of the second.
  static int order_of(Span a, Span b) {
    return (a[0] < a[1] ? 1 : 0) + (b[0] < b[1] ? 2 : 0) + (a[0] < b[0] ? 4 : 0) + (a[0] < b[1] ? 8 : 0) +
           (a[1] < b[0] ? 16 : 0) + (a[1] < b[1] ? 32 : 0);
  }

  Conflicts(RouteState& state, const Routes& routes, Table table);

  bool filter(Domain& domain, CostBound& bound) override;
  bool update(Domain& domain, const Change& change) override;
  Screens screens() const override { return {.narrow = !ordered_, .price = ordered_, .pair = ordered_}; }
  void narrow(const Domain& domain, const Candidate& candidate, std::span<Stretch> stretches) override;
  void price(const Domain& domain, const Candidate& candidate, std::span<const Stretch> stretches) override;
  void screen_pair(const Domain& domain, PairScan& scan) override;

 private:
  /// Calls `visit` with the span of each member on the route that conflicts with this one, until it returns false.
  template <class Visit>
  bool all_rivals(const Routes& routes, int route, int side, int member, const Visit& visit) const;
  bool has_rivals(const Domain& domain, int route, int side) const {
    return domain.state()[present_ + 2 * route + 1 - side] != 0;
  }
  bool forbids(int side, Span own, Span other) const {
    return (table_.forbidden_orders >> (side == 0 ? order_of(own, other) : order_of(other, own)) & 1U) != 0;
  }
  bool holds_for(const Routes& routes, int side, int visit) const;
  /// Calls `ban` with each gap in the range that the visit, which is a member alone, may not enter.
  template <class Ban>
  void for_each_bad_gap(const Routes& routes, int side, int visit, const Stretch& stretch, const Ban& ban) const;

  Table table_;
  std::array<std::vector<int>, 2> member_of_;  // by side, then visit; or -1
  bool ordered_;
  int present_;  // by route, then side: whether it has a visit of that side
};

}  // namespace seqcp
