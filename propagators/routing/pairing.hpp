#pragma once

#include <vector>

#include "propagators/core/route_constraint.hpp"

namespace seqcp {

/// Pairs of visits that share a route (`together`), and pairs that keep their order if they do (`before`).
class Pairing : public RouteConstraint, public RouteFilter, public RouteTracker {
 public:
  static constexpr int every_route = -1;

  explicit Pairing(int visits) : RouteConstraint(Stage::pairing), links_(visits) {}

  /// The route has both visits or neither.
  void tie(int first, int second, int route = every_route);
  /// If the route has both visits, `first` is ahead.
  void order(int first, int second, int route = every_route);

  bool filter(Domain& domain, CostBound& bound) override;
  bool update(Domain& domain, const Change& change) override;
  Screens screens() const override { return {.narrow = true}; }
  void narrow(const Domain& domain, const Candidate& candidate, std::span<Stretch> stretches) override;
  void describe(Structure& structure) const override;

 private:
  enum class Role : std::uint8_t { companion, ahead, behind };  // of the other visit
  struct Link {
    int other;
    Role role;
    int route;

    bool covers(int candidate) const { return route == every_route || route == candidate; }
  };

  static bool follow_companion(Domain& domain, int visit, const Link& link);
  static bool keep_order(Domain& domain, int visit, const Link& link);

  std::vector<std::vector<Link>> links_;
};

}  // namespace seqcp
