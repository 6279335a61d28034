#pragma once

#include <vector>

#include "propagators/core/route_constraint.hpp"
#include "propagators/geometry/matrix.hpp"

namespace seqcp {

/// A sum over the legs of each route, as a cost, under a limit, or both. An unused route has no legs.
class Length : public RouteConstraint, public RouteFilter, public RouteTracker {
 public:
  struct Route {
    Matrix legs;         // none: the route is not measured
    double weight = 0;   // the cost of one unit; never negative
    double opening = 0;  // the cost of using the route; never negative
    double limit = infinity;
    int weight_level = 0;  // where the two costs count in the objective
    int opening_level = 0;
  };

  Length(RouteState& state, const Routes& routes, std::vector<Route> measures);

  /// The addresses of the bounds on the total of all lengths. Others may lower the upper one.
  int least_total_address() const { return totals_; }
  int most_total_address() const { return totals_ + 1; }

  /// What putting the visit behind `after` would cost.
  double detour(const Routes& routes, int after, int visit) const;

  bool filter(Domain& domain, CostBound& bound) override;
  bool has_cost() const override { return true; }
  bool update(Domain& domain, const Change& change) override;
  Screens screens() const override { return {.price = true, .pair = true}; }
  void price(const Domain& domain, const Candidate& candidate, std::span<const Stretch> stretches) override;
  void screen_pair(const Domain& domain, PairScan& scan) override;
  void price_block(const Domain& domain, std::span<const int> block, std::span<const Stretch> stretches) override;
  void describe(Structure& structure) const override;
  void add_remoteness(int visit, std::span<const int> others, std::span<double> remoteness) const override;

 private:
  /// A length and its cost.
  struct Amount {
    double length = 0;
    double cost = 0;
  };

  double cost_of(int route, double length) const { return measures_[route].weight * length + measures_[route].opening; }
  const Route* first_priced() const;
  void describe_prices(Structure& structure) const;
  void reset(Domain& domain) const;
  /// `within` is the length between the visit that is entered and the one that is left.
  void price_detours(const Domain& domain, const Stretch& stretch, int entered, int left, double within) const;
  bool bound_placed(Domain& domain, Amount& placed) const;
  Amount ban_long_detours(Domain& domain, int visit, Amount room) const;

  std::vector<Route> measures_;
  int legs_;  // by node: the length of the leg that leaves it
  int lengths_;
  int costs_;  // by route, without its fee
  int fees_;
  int totals_;
};

}  // namespace seqcp
