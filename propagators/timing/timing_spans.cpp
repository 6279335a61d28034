// The part of Timing for schedules whose lags and costs concern only each route's span and its end. A route is then
// known by its earliest end, its latest start and the time for which it is busy (Vidal et al. 2013), and needs no flow.

#include <algorithm>
#include <cmath>

#include "propagators/timing/timing.hpp"

namespace seqcp {

std::vector<Timing::SpanTerms> Timing::read_spans(const Timetable& table, const Routes& routes) {
  if (!table.holes.empty() || std::ssize(table.windows) != routes.nodes()) return {};
  if (table.leg_times ? table.leg_times->has_others() || table.revisable
                      : table.lags.empty() && table.costs.empty() && !table.joins_exactly)
    return {};
  for (int route = 0; route < routes.count(); ++route) {
    if (!table.travel[route] || !std::isfinite(table.windows[routes.start(route)].low)) return {};
  }
  std::vector<SpanTerms> spans(routes.count());
  for (const auto& [from, to, gap] : table.lags) {
    if (!routes.is_end(from) || to != from - 1) return {};
    SpanTerms& terms = spans[routes.route_of(from)];
    terms.limit = std::min(terms.limit, -gap);
  }
  for (int index = 0; index < std::ssize(table.costs); ++index) {
    const auto& [lag, weight, linear, level] = table.costs[index];
    const bool of_span = lag.to != Timetable::origin;
    if (!routes.is_end(lag.from) || (of_span && lag.to != lag.from - 1) || weight < 0) return {};
    SpanTerms& terms = spans[routes.route_of(lag.from)];
    terms.charges.push_back({weight, lag.gap, linear ? -infinity : 0, of_span ? 1.0 : 0.0, level, index});
    if (of_span && weight > 0) terms.free = std::min(terms.free, linear ? 0 : -lag.gap);
  }
  return spans;
}

/// The route's bounds must follow from its windows and legs already.
bool Timing::settle_span(Domain& domain, int route) const {
  RouteState& state = domain.state();
  const SpanTerms& terms = spans_[route];
  const auto order = domain.routes().order(route);
  const double* earliest = state.from(earliest_);
  const double* latest = state.from(latest_);
  const double* legs = state.from(legs_);
  const double* busy = state.from(busy_);
  double total = 0;
  for (const int node : order) {
    state.set(busy_ + node, total);
    total += legs[node];
  }
  if (table_.revisable) restamp(state, route);
  if (order.size() == 2) {
    for (const Charge& charge : terms.charges) set_cost(state, charge.level, cost_values_ + charge.index, 0);
    return true;
  }
  const double end = earliest[order.back()];
  const double latest_start = latest[order.front()];
  const double best_start = std::min(latest_start, end - total);
  if (end - best_start > terms.limit + 10 * noise_) return false;
  if (terms.limit < infinity) {
    for (const int node : order) {
      const double time = end - terms.limit + busy[node];
      if (time <= earliest[node] + noise_) break;
      state.set(earliest_ + node, time);
    }
    for (auto node = order.rbegin(); node != order.rend(); ++node) {
      const double time = latest_start + terms.limit - (total - busy[*node]);
      if (time >= latest[*node] - noise_) break;
      state.set(latest_ + *node, time);
    }
  }
  const double start = std::max(earliest[order.front()], std::min(best_start, end - terms.free));
  if (waiting_pays_) {
    for (const int node : order) {
      const double time = start + busy[node];
      state.set(chosen_ + node, time > earliest[node] + noise_ ? time : earliest[node]);
    }
  }
  for (const Charge& charge : terms.charges) {
    const double value = charge.at(start, end);
    if (value != state[cost_values_ + charge.index]) set_cost(state, charge.level, cost_values_ + charge.index, value);
  }
  return true;
}

/// Unlike the bounds, a segment knows nothing of the rest of its route, so it stays true when the rest is revised.
void Timing::record_segments(const Domain& domain, int route) const {
  const RouteState& state = domain.state();
  const auto order = domain.routes().order(route);
  const double* opens = opens_of(state);
  const double* closes = closes_of(state);
  const double* legs = state.from(legs_);
  const double* busy = state.from(busy_);
  segments_[route].stamp = state[stamps_ + route];
  std::vector<Segment>& segments = segments_[route].by_position;
  segments.resize(order.size());
  double early = -infinity;
  double late = infinity;
  double latest_start = infinity;
  double earliest_end = -infinity;
  double rest = 0;
  for (std::size_t step = 0; step < order.size(); ++step) {
    const int ahead = order[step];
    early = std::max(early, opens[ahead]);
    latest_start = std::min(latest_start, closes[ahead] - busy[ahead]);
    segments[step].earliest = early;
    segments[step].latest_start = latest_start;
    early += legs[ahead];

    const int behind = order[order.size() - 1 - step];
    rest += legs[behind];
    late = std::min(closes[behind], late - legs[behind]);
    earliest_end = std::max(earliest_end, opens[behind] + rest);
    segments[order.size() - 1 - step].latest = late;
    segments[order.size() - 1 - step].earliest_end = earliest_end;
  }
}

/// A single visit's price is exact. The visits of a pair may cause the same wait, so each pays only for the time that
/// it keeps the route busy; as the costs are convex, those prices add up to no more than the pair's.
void Timing::price_spans(const Domain& domain, const Candidate& candidate, std::span<const Stretch> stretches) const {
  const RouteState& state = domain.state();
  const double* earliest = state.from(earliest_);
  const double* latest = state.from(latest_);
  const double* busy = state.from(busy_);
  const double* legs = state.from(legs_);
  const double* delays = delays_of(state);
  const double* service = table_.service.data();
  const int visit = candidate.visit;
  const bool single = candidate.partner == Routes::nowhere;
  const Interval window = window_for(domain, candidate);
  const double margin = 10 * noise_;
  const double closes = window.high - margin;
  for (const Stretch& stretch : stretches) {
    const SpanTerms& terms = spans_[stretch.route];
    const auto route = domain.routes().order(stretch.route);
    const int* order = route.data();
    const Outline old = outline_of(state, route);
    // Mostly all costs are linear in the span, and a price is one product.
    double slope = 0;
    double paid = 0;
    bool linear = single;
    for (const Charge& charge : terms.charges) {
      const double weight = state[address::price_weight_at(charge.level)];
      linear = linear && charge.least_miss < 0 && charge.start_factor == 1;
      slope += weight * charge.weight;
      paid += weight * (state[cost_values_ + charge.index] - charge.weight * charge.gap);
    }
    const double longest = terms.limit + margin;
    double* price = stretch.price;
    table_.travel[stretch.route].scan(visit, visit, order, stretch.first, stretch.last, [&](auto into, auto out_of) {
      for (int gap = stretch.first, last = stretch.last; gap <= last; ++gap) {
        const int after = order[gap];
        const int next = order[gap + 1];
        const double approach = service[after] + into(gap);
        const double onward = service[visit] + out_of(gap) + delays[next];
        const double time = std::max(window.low, earliest[after] + approach);
        const double deadline = std::min(closes, latest[next] - onward);
        if (!(time <= deadline + margin) || approach + onward == infinity) {
          price[gap] = infinity;
          continue;
        }
        const double detour = approach + onward - legs[after];
        const double end = std::max(old.end, time + onward + (old.busy - busy[next]));
        const double start = std::min({old.latest_start, deadline - approach - busy[after], end - old.busy - detour});
        price[gap] += end - start > longest ? infinity
                      : linear              ? slope * (end - start) - paid
                      : single              ? price_of_span(state, terms, start, end)
                                            : price_of_detour(state, terms, old, detour);
      }
    });
  }
}

double Timing::price_of_detour(const RouteState& state, const SpanTerms& terms, const Outline& old,
                               double detour) const {
  const double end = std::max(old.end, old.earliest_start + old.busy + detour);
  const double span = std::max(old.end - old.latest_start, old.busy + std::max(0.0, detour));
  return price_of_span(state, terms, end - span, end);
}

/// Replaces the prices that the two visits have on their own by the pair's exact one.
void Timing::screen_pair_by_spans(const Domain& domain, PairScan& scan) const {
  const RouteState& state = domain.state();
  Stretch& stretch = scan.stretch;
  const Matrix& travel = table_.travel[stretch.route];
  const SpanTerms& terms = spans_[stretch.route];
  const double* earliest = state.from(earliest_);
  const double* latest = state.from(latest_);
  const double* busy = state.from(busy_);
  const double* legs = state.from(legs_);
  const double* delays = delays_of(state);
  const double margin = 10 * noise_;
  const auto order = domain.routes().order(stretch.route);
  const Outline old = outline_of(state, order);
  const auto advance = [&](Prefix& prefix, double duration, int to) {
    prefix.earliest = std::max(earliest[to], prefix.earliest + duration);
    prefix.busy += duration;
    prefix.latest_start = std::min(prefix.latest_start, latest[to] - prefix.busy);
    return prefix.earliest <= latest[to] + margin && prefix.earliest < infinity;
  };

  const int after = order[scan.gap];
  Prefix prefix{earliest[after], busy[after], old.latest_start};
  const double approach = leg(travel, after, scan.first);
  const double departure = leg(travel, scan.first, scan.next) + delays[scan.next];
  const double paid = price_of_detour(state, terms, old, approach + departure - legs[after]);
  if (!advance(prefix, approach, scan.first)) stretch.clear();
  for (int gap = scan.gap, from = scan.first; gap <= stretch.last; ++gap) {
    const int next = order[gap + 1];
    if (gap >= stretch.first && stretch.price[gap] < infinity) {
      Prefix own = prefix;
      const double into = leg(travel, from, scan.second);
      const double onward = leg(travel, scan.second, next) + delays[next];
      const bool in_time = advance(own, into, scan.second) && advance(own, onward, next);
      const double rest = old.busy - busy[next];
      const double end = std::max(old.end, own.earliest + rest);
      const double start = std::min(own.latest_start, end - own.busy - rest);
      if (!in_time || end - start > terms.limit + margin) {
        stretch.price[gap] = infinity;
      } else if (!terms.charges.empty()) {
        const double second = gap == scan.gap ? 0 : price_of_detour(state, terms, old, into + onward - legs[from]);
        stretch.price[gap] += price_of_span(state, terms, start, end) - paid - second;
      }
    }
    const bool in_time = advance(prefix, gap == scan.gap ? departure : legs[from], next);
    from = next;
    if (!in_time || prefix.earliest > latest[scan.second] + margin) stretch.last = gap;
  }
}

}  // namespace seqcp
