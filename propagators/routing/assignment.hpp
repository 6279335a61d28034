#pragma once

#include <vector>

#include "propagators/core/route_constraint.hpp"

namespace seqcp {

/// What each visit costs on each route, and what leaving it out costs. An infinite cost forbids the choice, which
/// makes this `partition`, compatibility between visits and vehicles, and prizes.
class Assignment : public RouteConstraint {
 public:
  struct Choices {
    double left_out = 0;
    std::vector<double> on_route;  // empty: 0 on every route

    double on(int route) const { return on_route.empty() ? 0 : on_route[route]; }
    /// Local search answers for a required visit that it leaves out, so that costs nothing here.
    double while_left_out() const { return left_out == infinity ? 0 : left_out; }
    /// The most that serving the visit can save.
    double prize() const;
  };

  /// One entry for each visit. The costs count at `level` of the objective.
  Assignment(RouteState& state, std::vector<Choices> visits, int level = 0);

  bool filter(Domain& domain, CostBound& bound) const override;
  bool update(Domain& domain, const Change& change) const override;
  void narrow(const Domain& domain, const Candidate& candidate, std::span<Stretch> stretches) const override;
  void price(const Domain& domain, const Candidate& candidate, std::span<const Stretch> stretches) const override;
  void price_block(const Domain& domain, std::span<const int> block, std::span<const Stretch> stretches) const override;
  void describe(Structure& structure) const override;

 private:
  static Hooks hooks_for(const std::vector<Choices>& visits);
  double cheapest(const Domain& domain, int visit) const;

  std::vector<Choices> visits_;
  std::vector<double> prizes_;  // by visit
  int level_;
  int costs_;
};

}  // namespace seqcp
