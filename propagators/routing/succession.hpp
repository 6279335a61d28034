#pragma once

#include <functional>
#include <vector>

#include "propagators/core/route_constraint.hpp"

namespace seqcp {

/// Which visits may follow which. Each kind of node has its allowed successors.
class Succession : public RouteConstraint, public RouteFilter, public RouteTracker {
 public:
  struct Table {
    std::vector<int> kinds;                   // by node
    std::vector<std::vector<char>> follows;   // by kind, then node
    std::vector<char> routes;                 // whether it holds on each
    std::function<bool(int, int)> test = {};  // takes the place of the kinds where they would be too many

    bool allows(int from, int to) const { return kinds.empty() ? test(from, to) : follows[kinds[from]][to] != 0; }
  };

  Succession(RouteState& /*state*/, Table table) : RouteConstraint(Stage::pairing), table_(std::move(table)) {}

  bool filter(Domain& domain, CostBound& bound) override;
  bool update(Domain& domain, const Change& change) override;
  Screens screens() const override { return {.price = true, .pair = true}; }
  void price(const Domain& domain, const Candidate& candidate, std::span<const Stretch> stretches) override;
  void screen_pair(const Domain& domain, PairScan& scan) override;
  void price_block(const Domain& domain, std::span<const int> block, std::span<const Stretch> stretches) override;

 private:
  bool allowed(int from, int to) const { return table_.allows(from, to); }
  bool can_bridge(const Domain& domain, int from, int to) const;
  /// Bans the gaps that cannot lead into `first`, or on from `last`. Either may be `Routes::nowhere`.
  void ban_misfits(const Domain& domain, int first, int last, const Stretch& stretch) const;

  Table table_;
};

}  // namespace seqcp
