#pragma once

#include <vector>

#include "propagators/core/route_constraint.hpp"

namespace seqcp {

/// What each visit costs on each route, and what leaving it out costs. An infinite cost forbids the choice, which
/// makes this `partition`, compatibility between visits and vehicles, and prizes.
class Assignment : public RouteConstraint, public RouteFilter, public RouteTracker {
 public:
  struct Choices {
    double left_out = 0;
    std::vector<double> on_route;  // empty: 0 on every route

    double on(int route) const { return on_route.empty() ? 0 : on_route[route]; }
    /// Local search counts missing required visits itself, so they cost nothing here.
    double while_left_out() const { return left_out == infinity ? 0 : left_out; }
    /// The most that serving the visit can save.
    double prize() const;
  };

  /// One entry for each visit. The costs count at `level` of the objective.
  Assignment(RouteState& state, std::vector<Choices> visits, int level = 0);

  bool filter(Domain& domain, CostBound& bound) override;
  bool has_cost() const override { return has_cost_; }
  bool update(Domain& domain, const Change& change) override;
  Screens screens() const override { return {.narrow = bans_routes_, .price = prices_routes_}; }
  void narrow(const Domain& domain, const Candidate& candidate, std::span<Stretch> stretches) override;
  void price(const Domain& domain, const Candidate& candidate, std::span<const Stretch> stretches) override;
  void price_block(const Domain& domain, std::span<const int> block, std::span<const Stretch> stretches) override;
  void describe(Structure& structure) const override;

 private:
  double cheapest(const Domain& domain, int visit) const;

  std::vector<Choices> visits_;
  std::vector<double> prizes_;  // by visit
  int level_;
  int costs_;
  bool bans_routes_ = false;
  bool prices_routes_ = false;
  bool has_cost_ = false;
};

}  // namespace seqcp
