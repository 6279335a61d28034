#pragma once

#include "cp/compiler/pass/route_pass.hpp"

namespace seqcp::compiler {

/// Turns the totals of a `RoutePass` into costs, and into a penalty for each route that breaks its rules. It runs
/// behind `Timing`, as a rule on a whole route may read the times at its ends.
class PassScore : public RouteConstraint, public RouteTracker, public RouteRepairer {
 public:
  PassScore(RouteState& state, RoutePass& pass);

  bool update(Domain& domain, const Change& change) override;
  Screens screens() const override { return {.price = true}; }
  void price(const Domain& domain, const Candidate& candidate, std::span<const Stretch> stretches) override;
  void describe(Structure& structure) const override;

  /// The pass finds its own edits, so it has nothing to propose. An adjustment gives a choice the value of a given
  /// plan.
  void propose(const Domain& /*domain*/, std::span<const int> /*visits*/,
               std::vector<Adjustment>& /*adjustments*/) override {}
  bool adjust(Domain& domain, const Adjustment& adjustment, std::vector<int>& routes, bool& loosened) override;
  void escalate(Domain& domain, std::vector<int>& culprits) override;

  double violation(const Domain& domain, int route) const { return domain.state()[scores_ + route * size_]; }
  /// The route's cost at one of the plan's levels.
  double cost(const Domain& domain, int route, int index) const {
    return domain.state()[scores_ + route * size_ + 1 + index];
  }
  /// The route's penalty if it had this violation.
  double penalty(const Domain& domain, int route, double violation) const;
  /// What `price` takes off a gap, so that its price stays a lower bound.
  double discount(const Domain& domain, int route, int gap, bool single, double penalty_price) const;

  /// Gives a route's violation, and then its costs. `whole` has its totals, whether it is used, and its ends' times.
  /// Valid until the next call.
  std::span<const double> close(int route, const double* end_frame, const double* whole);

 private:
  bool score(Domain& domain, int route);
  void add_penalty(Domain& domain, double rise, int broken_rise) const;

  RoutePass& pass_;
  const PassPlan& plan_;
  int size_;  // of a route's scores
  int scores_;
  int weights_;
  bool times_cross_routes_ = false;
  bool has_least_shares_ = false;
  std::vector<double> whole_;
  std::vector<double> closed_;
};

}  // namespace seqcp::compiler
