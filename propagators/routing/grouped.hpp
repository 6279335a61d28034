#pragma once

#include <cmath>

#include "propagators/core/route_constraint.hpp"

namespace seqcp {

/// On each route, the stops of one group follow one another.
/// No insertion mends a split group, so a partial route must hold as it stands.
class Grouped : public RouteConstraint, public RouteFilter, public RouteTracker {
 public:
  Grouped(RouteState& /*state*/, std::vector<double> groups)
      : RouteConstraint(Stage::load), groups_(std::move(groups)) {}

  bool filter(Domain& domain, CostBound& /*bound*/) override {
    for (int route = 0; route < domain.routes().count(); ++route) {
      const auto order = domain.routes().order(route);
      if (!holds(order)) return false;
      for (const int visit : domain.undecided())
        for_each_bad_gap(order, visit, [&](int gap) { domain.ban(order[gap], visit); });
    }
    return true;
  }

  bool update(Domain& domain, const Change& change) override {
    return std::ranges::all_of(change.routes, [&](int route) { return holds(domain.routes().order(route)); });
  }

  Screens screens() const override { return {.price = true}; }
  void price(const Domain& domain, const Candidate& candidate, std::span<const Stretch> stretches) override {
    for (const Stretch& stretch : stretches) {
      for_each_bad_gap(domain.routes().order(stretch.route), candidate.visit, [&](int gap) {
        if (gap >= stretch.first && gap <= stretch.last) stretch.price[gap] = infinity;
      });
    }
  }

 private:
  static constexpr double no_group = std::numeric_limits<double>::quiet_NaN();  // it equals no other

  bool has_group(std::span<const int> nodes, double group) const {
    return std::ranges::any_of(nodes, [&](int node) { return groups_[node] == group; });
  }

  bool holds(std::span<const int> order) const {
    double current = no_group;
    for (std::size_t position = 0; position < order.size(); ++position) {
      const double group = groups_[order[position]];
      if (std::isnan(group) || group == current) continue;
      if (has_group(order.first(position), group)) return false;
      current = group;
    }
    return true;
  }

  /// A visit must touch its group if the route has it, and otherwise must not split another.
  template <class Ban>
  void for_each_bad_gap(std::span<const int> order, int visit, const Ban& ban) const {
    const double own = groups_[visit];
    if (std::isnan(own)) return;
    const bool present = has_group(order, own);
    double behind = no_group;
    for (int position = 1, gap = 0; position < std::ssize(order); ++position) {
      const double ahead = groups_[order[position]];
      if (std::isnan(ahead) && position + 1 < std::ssize(order)) continue;
      const bool fits = present ? behind == own || ahead == own : behind != ahead;
      for (; gap < position; ++gap) {
        if (!fits) ban(gap);
      }
      behind = ahead;
    }
  }

  std::vector<double> groups_;  // by node
};

}  // namespace seqcp
