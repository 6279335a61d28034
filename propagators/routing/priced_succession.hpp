#pragma once

#include "propagators/routing/succession.hpp"

namespace seqcp {

/// `Succession` for local search where a forbidden leg may be a step on the way to a plan. Each such leg counts as a
/// broken rule, and a gap's price has the penalties of the legs that it makes and mends.
class PricedSuccession : public RouteConstraint, public RouteTracker, public RouteRepairer {
 public:
  PricedSuccession(RouteState& state, const Routes& routes, Succession::Table table);

  bool update(Domain& domain, const Change& change) override;
  Screens screens() const override { return {.price = true, .pair = true}; }
  void price(const Domain& domain, const Candidate& candidate, std::span<const Stretch> stretches) override;
  void screen_pair(const Domain& domain, PairScan& scan) override;
  void price_block(const Domain& domain, std::span<const int> block, std::span<const Stretch> stretches) override;

  void propose(const Domain& /*domain*/, std::span<const int> /*visits*/,
               std::vector<Adjustment>& /*adjustments*/) override {}
  bool adjust(Domain& /*domain*/, const Adjustment& /*adjustment*/, std::vector<int>& /*routes*/,
              bool& /*loosened*/) override {
    return false;
  }
  void escalate(Domain& domain, std::vector<int>& culprits) override;
  void describe(Structure& structure) const override { structure.breakable = true; }

 private:
  double penalty_of(const Domain& domain, int from, int to) const {
    return table_.allows(from, to) ? 0 : domain.state()[weights_ + from];
  }
  void set_penalty(RouteState& state, int node, double penalty) const;
  /// Prices the legs into `first` and on from `last`, less the one that they replace. Either may be `Routes::nowhere`.
  void price_legs(const Domain& domain, int first, int last, const Stretch& stretch) const;

  Succession::Table table_;
  int penalties_;             // by node, for the leg that leaves it
  int weights_;               // likewise
  int count_;                 // of forbidden legs
  double penalty_price_ = 0;  // of the last candidate, since pairs and blocks come without one
};

}  // namespace seqcp
