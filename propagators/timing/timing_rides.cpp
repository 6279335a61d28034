// The part of Timing that estimates prices where costs are linear in routes' spans and in the time between the two
// visits of a trip. Only the flow knows their exact change, so close estimates spare most of its runs.

#include <algorithm>
#include <cmath>
#include <set>

#include "propagators/timing/timing.hpp"

namespace seqcp {

void Timing::find_rides(const Routes& routes) {
  if (!spans_.empty() || table_.leg_times || table_.revisable || std::ranges::count(table_.travel, Matrix()) > 0)
    return;
  const std::set<std::pair<int, int>> trips(table_.trips.begin(), table_.trips.end());
  std::vector<std::vector<Rate>> rates(routes.nodes());
  bool has_rides = false;
  for (const auto& [lag, weight, linear, level] : table_.costs) {
    const bool is_ride = trips.contains({lag.to, lag.from});
    const bool is_span =
        lag.from >= 0 && lag.from < routes.nodes() && routes.is_end(lag.from) && lag.to == lag.from - 1;
    if (!linear || weight < 0 || (!is_ride && !is_span)) return;
    rates[lag.to].push_back({weight, lag.gap, level});
    if (is_ride) rates[lag.from].push_back({-weight, 0, level});
    has_rides = has_rides || is_ride;
  }
  if (has_rides) rates_ = std::move(rates);
}

double Timing::rate_at(const RouteState& state, int node) const {
  double rate = 0;
  for (const Rate& own : rates_[node]) rate += state[address::price_weight_at(own.level)] * own.weight;
  return rate;
}

const Timing::RouteRides& Timing::rides_of(const Domain& domain, int route) const {
  const RouteState& state = domain.state();
  const auto order = domain.routes().order(route);
  RouteRides& own = route_rides_;
  own.busy.assign(1, 0);
  own.aboard.assign(1, 0);
  for (std::size_t position = 1; position < order.size(); ++position) {
    own.busy.push_back(own.busy.back() + state[legs_ + order[position - 1]]);
    own.aboard.push_back(std::max(0.0, own.aboard.back() + rate_at(state, order[position])));
  }
  own.span_rate = rate_at(state, order.front());
  own.span = order.size() > 2 ? state[chosen_ + order.back()] - state[chosen_ + order.front()] : 0;
  return own;
}

/// Those aboard ride longer by as much of a detour as the wait in its gap does not absorb.
double Timing::price_for_riders(const RouteState& state, std::span<const int> order, int gap, double duration) const {
  const double aboard = route_rides_.aboard[gap];
  return aboard > 0 ? aboard * std::max(0.0, duration - (state[chosen_ + order[gap + 1]] - state[chosen_ + order[gap]]))
                    : 0;
}

/// The prefix has reached the node behind the gap.
double Timing::price_of_longer_span(const RouteState& state, std::span<const int> order, int gap,
                                    const Prefix& prefix) const {
  const RouteRides& own = route_rides_;
  const double rest = own.busy.back() - own.busy[gap + 1];
  const double end = std::max(state[earliest_ + order.back()], prefix.earliest + rest);
  return own.span_rate * std::max(0.0, std::max(prefix.busy + rest, end - prefix.latest_start) - own.span);
}

void Timing::advance_within_bounds(const RouteState& state, Prefix& prefix, double duration, int to) const {
  prefix.earliest = std::max(state[earliest_ + to], prefix.earliest + duration);
  prefix.busy += duration;
  prefix.latest_start = std::min(prefix.latest_start, state[latest_ + to] - prefix.busy);
}

/// Of a pair, only the first visit pays for the span, as both may cause the same wait.
double Timing::price_of_ride_stop(const Domain& domain, int route, int gap, int visit, bool leads) const {
  const RouteState& state = domain.state();
  const auto order = domain.routes().order(route);
  const double approach = leg(table_.travel[route], order[gap], visit);
  const double onward = leg(table_.travel[route], visit, order[gap + 1]);
  const double price = price_for_riders(state, order, gap, approach + onward);
  if (!leads) return price;
  Prefix prefix{state[earliest_ + order[gap]], route_rides_.busy[gap], state[latest_ + order.front()]};
  advance_within_bounds(state, prefix, approach, visit);
  advance_within_bounds(state, prefix, onward, order[gap + 1]);
  return price + price_of_longer_span(state, order, gap, prefix);
}

void Timing::price_rides(const Domain& domain, const Candidate& candidate, std::span<const Stretch> stretches) const {
  for (const Stretch& stretch : stretches) {
    rides_of(domain, stretch.route);
    for (int gap = stretch.first; gap <= stretch.last; ++gap) {
      if (stretch.price[gap] < infinity)
        stretch.price[gap] += price_of_ride_stop(domain, stretch.route, gap, candidate.visit, candidate.leads);
    }
  }
}

/// Adds the pair's own ride, and replaces the first visit's price for the span by that of both.
void Timing::price_pair_of_rides(const Domain& domain, PairScan& scan) const {
  const RouteState& state = domain.state();
  const Stretch& stretch = scan.stretch;
  if (stretch.empty()) return;
  const Matrix& travel = table_.travel[stretch.route];
  const auto order = domain.routes().order(stretch.route);
  const RouteRides& own = rides_of(domain, stretch.route);
  const double approach = leg(travel, order[scan.gap], scan.first);
  const double departure = leg(travel, scan.first, scan.next);
  const double for_riders = price_for_riders(state, order, scan.gap, approach + departure);
  const double for_span = price_of_ride_stop(domain, stretch.route, scan.gap, scan.first, true) - for_riders;
  const double rate = std::max(0.0, rate_at(state, scan.first));
  double offset = 0;
  for (const Rate& ride : rates_[scan.first])
    offset += state[address::price_weight_at(ride.level)] * ride.weight * ride.gap;

  Prefix prefix{state[earliest_ + order[scan.gap]], own.busy[scan.gap], state[latest_ + order.front()]};
  advance_within_bounds(state, prefix, approach, scan.first);
  const double boarded = prefix.busy;
  for (int gap = scan.gap, from = scan.first; gap <= stretch.last; from = order[++gap]) {
    if (gap >= stretch.first && stretch.price[gap] < infinity) {
      const double into = leg(travel, from, scan.second);
      const double onward = leg(travel, scan.second, order[gap + 1]);
      Prefix both = prefix;
      advance_within_bounds(state, both, into, scan.second);
      double price = std::max(0.0, rate * (both.busy - boarded) + offset);
      advance_within_bounds(state, both, onward, order[gap + 1]);
      price += price_of_longer_span(state, order, gap, both) - for_span;
      if (gap == scan.gap) price += price_for_riders(state, order, gap, approach + into + onward) - for_riders;
      stretch.price[gap] += std::isfinite(price) ? price : infinity;
    }
    advance_within_bounds(state, prefix, gap == scan.gap ? departure : state[legs_ + from], order[gap + 1]);
  }
}

}  // namespace seqcp
