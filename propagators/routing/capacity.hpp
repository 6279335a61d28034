#pragma once

#include <utility>
#include <vector>

#include "propagators/core/route_constraint.hpp"
#include "propagators/routing/cargo.hpp"

namespace seqcp {

/// What is aboard a route never exceeds its limit.
class Capacity : public RouteConstraint, public RouteFilter, public RouteTracker {
 public:
  /// One limit for each route. Throws `std::invalid_argument` for an amount that is NaN or minus infinity.
  Capacity(RouteState& state, const Routes& routes, const std::vector<Cargo>& cargo, const std::vector<double>& limits,
           bool loads_are_read = true);

  /// The address of node 0's load: what is certainly aboard after a placed node. Local search keeps it only if
  /// `loads_are_read`.
  int load_address() const { return loads_; }

  bool filter(Domain& domain, CostBound& bound) override;
  bool update(Domain& domain, const Change& change) override;
  Screens screens() const override { return {.narrow = !load_falls_, .price = load_falls_, .pair = load_falls_}; }
  void narrow(const Domain& domain, const Candidate& candidate, std::span<Stretch> stretches) override;
  void price(const Domain& domain, const Candidate& candidate, std::span<const Stretch> stretches) override;
  void screen_pair(const Domain& domain, PairScan& scan) override;
  void price_block(const Domain& domain, std::span<const int> block, std::span<const Stretch> stretches) override;
  void describe(Structure& structure) const override;

 private:
  struct Share {
    int other;
    double amount;
  };
  struct Handling {
    double kept = 0;       // picked up for good
    double picked_up = 0;  // in all
    double delivered = 0;
    std::vector<Share> pickups;
    std::vector<Share> drops;
  };

  double possible_relief(const Domain& domain) const;
  bool weigh_certain(Domain& domain, int route) const;
  bool update_totals(Domain& domain, const Change& change) const;
  void update_step(Domain& domain, int visit) const;
  /// The least that a visit adds in its own gap, if its partner is not placed yet.
  double added_load(const Candidate& candidate) const;
  /// The gaps in which the visit's deliveries fit on the way there, and its collections on the way home.
  std::pair<int, int> gaps_for_hauls(const Domain& domain, int visit, int route) const;
  double starting_load(const Routes& routes, int route) const;
  void ban_overloads(Domain& domain, int visit, int route) const;

  std::vector<Handling> handling_;
  std::vector<Cargo> set_downs_;
  std::vector<double> limits_;
  std::vector<double> kept_;       // by visit, as in `handling_`
  std::vector<double> delivered_;  // likewise; empty without deliveries
  bool load_falls_;                // something is dropped along a route
  bool totals_suffice_;
  int loads_;
  int peaks_;
  int steps_;  // by visit: how it changes the load, on the routes as they stand
};

}  // namespace seqcp
