// grouped(route, values): on each route, the stops of one value follow one another.

#include <fmt/format.h>

#include <algorithm>

#include "cp/model/stop_constraint.hpp"
#include "cp/model/term.hpp"
#include "propagators/core/route_constraint.hpp"

namespace seqcp {
namespace {

std::vector<std::string> scattered_stops(std::span<const StopConstraint::Stop> stops) {
  std::vector<std::string> breaches;
  for (std::size_t here = 1; here < stops.size(); ++here) {
    const auto earlier = stops.first(here);
    const auto first = std::ranges::find(earlier, stops[here].value, &StopConstraint::Stop::value);
    if (first != earlier.end() && earlier.back().value != stops[here].value)
      breaches.push_back(fmt::format("{} lies between {} and {}", earlier.back().name, first->name, stops[here].name));
  }
  return breaches;
}

/// No insertion mends a split group, so a partial route must hold as it stands.
class Grouped : public RouteConstraint {
 public:
  explicit Grouped(std::vector<double> groups)
      : RouteConstraint(Stage::load, {.price = true}), groups_(std::move(groups)) {}

  bool filter(Domain& domain, CostBound& /*bound*/) const override {
    for (int route = 0; route < domain.routes().count(); ++route) {
      const auto order = domain.routes().order(route);
      if (!holds(order)) return false;
      for (const int visit : domain.undecided())
        for_each_bad_gap(order, visit, [&](int gap) { domain.ban(order[gap], visit); });
    }
    return true;
  }

  bool update(Domain& domain, const Change& change) const override {
    return std::ranges::all_of(change.routes, [&](int route) { return holds(domain.routes().order(route)); });
  }

  void price(const Domain& domain, const Candidate& candidate, std::span<const Stretch> stretches) const override {
    for (const Stretch& stretch : stretches) {
      for_each_bad_gap(domain.routes().order(stretch.route), candidate.visit, [&](int gap) {
        if (gap >= stretch.first && gap <= stretch.last) stretch.price[gap] = infinity;
      });
    }
  }

 private:
  bool has_group(std::span<const int> nodes, double group) const {
    return std::ranges::any_of(nodes, [&](int node) { return groups_[node] == group; });
  }

  bool holds(std::span<const int> order) const {
    double current = absent;
    for (std::size_t position = 0; position < order.size(); ++position) {
      const double group = groups_[order[position]];
      if (is_absent(group) || group == current) continue;
      if (has_group(order.first(position), group)) return false;
      current = group;
    }
    return true;
  }

  /// A visit must touch its group if the route has it, and otherwise must not split another.
  template <class Ban>
  void for_each_bad_gap(std::span<const int> order, int visit, const Ban& ban) const {
    const double own = groups_[visit];
    if (is_absent(own)) return;
    const bool present = has_group(order, own);
    double behind = absent;
    for (int position = 1, gap = 0; position < std::ssize(order); ++position) {
      const double ahead = groups_[order[position]];
      if (is_absent(ahead) && position + 1 < std::ssize(order)) continue;
      const bool fits = present ? behind == own || ahead == own : behind != ahead;
      for (; gap < position; ++gap) {
        if (!fits) ban(gap);
      }
      behind = ahead;
    }
  }

  std::vector<double> groups_;  // by node; an absent one equals no other
};

}  // namespace

extern const StopConstraint grouped_constraint{
    "grouped", "grouped(route, values)", scattered_stops,
    [](RouteState& /*state*/, const std::vector<double>& values) -> std::shared_ptr<RouteConstraint> {
      return std::make_shared<Grouped>(values);
    }};

}  // namespace seqcp
