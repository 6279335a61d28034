// The part of Timing for spans over legs whose duration depends on the clock. A route's end is then a piecewise-linear
// function of its start, and the best start is found among its points.

#include <algorithm>

#include "propagators/timing/timing.hpp"

namespace seqcp {

namespace {

/// A later start must save this much time, lest rounding alone put it off.
constexpr double least_saving = 1e-7;

}  // namespace

bool Timing::walk_by_clock(Domain& domain, const Change& change) const {
  RouteState& state = domain.state();
  // A detour may save time, so only the bounds that `restrict` has set are worth keeping.
  const bool afresh = change.loosened || state[restricted_] == 0;
  const double* opens = afresh ? opens_.data() : state.from(earliest_);
  const double* closes = afresh ? closes_.data() : state.from(latest_);
  const auto reset = [&](int node) {
    state.set(earliest_ + node, opens_[node]);
    state.set(latest_ + node, closes_[node]);
  };
  for (const int visit : change.removed) {
    if (!domain.routes().placed(visit)) reset(visit);
  }
  for (int point = 0; change.everything && point < points(); ++point) reset(point);
  for (const int route : change.routes) {
    const auto order = domain.routes().order(route);
    restamp(state, route);
    if (order.size() == 2) {
      std::ranges::for_each(order, reset);
      for (const Charge& charge : spans_[route].charges) set_cost(state, charge.level, cost_values_ + charge.index, 0);
      continue;
    }
    double time = -infinity;
    for (const int* node = order.data();; ++node) {
      time = std::max(time, opens[*node]);
      if (time > closes[*node] + 10 * noise_ || time == infinity) return false;
      state.set(earliest_ + *node, time);
      if (node == &order.back()) break;
      time = curve(route, *node, node[1]).at(time);
    }
    time = infinity;
    for (const int* node = &order.back();; --node) {
      time = std::max(std::min(time, closes[*node]), state[earliest_ + *node]);
      state.set(latest_ + *node, time);
      if (node == order.data()) break;
      time = curve(route, node[-1], *node).latest_for(time, noise_);
    }
    if (!choose_start(domain, route)) return false;
  }
  return true;
}

bool Timing::choose_start(Domain& domain, int route) const {
  RouteState& state = domain.state();
  const SpanTerms& terms = spans_[route];
  const auto order = domain.routes().order(route);
  const double* earliest = state.from(earliest_);
  const double* latest = state.from(latest_);
  const double* chosen = state.from(chosen_);
  const auto leave_at = [&](double time) {
    for (const int* node = order.data();; ++node) {
      time = std::max(time, earliest[*node]);
      if (node == &order.back()) break;
      const Curve onward = curve(route, *node, node[1]);
      state.set(chosen_ + *node, onward.departure(time));
      if (chosen[*node] > latest[*node] + 10 * noise_) return false;
      time = onward.at(time);
    }
    state.set(chosen_ + order.back(), time);
    return time <= latest[order.back()] + 10 * noise_ && time - chosen[order.front()] <= terms.limit + least_saving;
  };
  const double first_start = earliest[order.front()];
  if (earliest[order.back()] - first_start <= std::min(terms.free, terms.limit)) {
    if (!leave_at(first_start)) return false;
  } else {
    profile_.begin(first_start, latest[order.front()]);
    for (std::size_t step = 1; step < order.size(); ++step) {
      profile_.follow(curve(route, order[step - 1], order[step]));
      if (!profile_.keep_within(earliest[order[step]], latest[order[step]], 10 * noise_)) return false;
    }
    const Span best = best_span(state, terms, profile_);
    // On a steep piece, rounding in the start may be enough to miss a window.
    if (best.price == infinity ||
        !(leave_at(best.start) || leave_at(best.start - least_saving / 2) || leave_at(first_start)))
      return false;
  }
  for (const Charge& charge : terms.charges)
    set_cost(state, charge.level, cost_values_ + charge.index, charge.at(chosen[order.front()], chosen[order.back()]));
  return true;
}

/// The price is infinite if every start makes the span too long.
Timing::Span Timing::best_span(const RouteState& state, const SpanTerms& terms, const Profile& profile) const {
  Span best{0, 0, infinity};
  const auto offer = [&](double start, double end) {
    const bool shorter = best.price == infinity || end - start < best.end - best.start - least_saving;
    if (!shorter || end - start > terms.limit + 10 * noise_) return;
    if (const double price = price_of_span(state, terms, start, end); price < best.price) best = {start, end, price};
  };
  const bool end_costs =
      std::ranges::any_of(terms.charges, [](const Charge& charge) { return charge.start_factor == 0; });
  const Profile::Point* left = nullptr;
  for (const Profile::Point& right : profile.points()) {
    // Where a late end costs, the best start may be the first that reaches a limit or a kink.
    const auto offer_crossing = [&](double start_factor, double level) {
      const double from = left->time - start_factor * left->start;
      const double share = (level - from) / (right.time - start_factor * right.start - from);
      if (!(share > 0 && share < 1)) return;
      const double start = left->start + share * (right.start - left->start);
      const double end = left->time + share * (right.time - left->time);
      const double price = end - start > terms.limit + 10 * noise_ ? infinity : price_of_span(state, terms, start, end);
      if (price < best.price) best = {start, end, price};
    };
    if (end_costs && left != nullptr) {
      offer_crossing(1, terms.limit);
      for (const Charge& charge : terms.charges) offer_crossing(charge.start_factor, -charge.gap);
    }
    offer(right.start, right.time);
    left = &right;
  }
  return best;
}

const Timing::RouteProfiles& Timing::profiles_of(const Domain& domain, int route) const {
  RouteProfiles& own = profiles_[route];
  if (std::exchange(own.stamp, domain.state()[stamps_ + route]) == domain.state()[stamps_ + route]) return own;
  const auto order = domain.routes().order(route);
  const double* earliest = domain.state().from(earliest_);
  const double* latest = domain.state().from(latest_);
  const int gaps = static_cast<int>(order.size()) - 1;
  own.points.clear();
  own.first_points.assign(1, 0);
  profile_.begin(earliest[order.front()], latest[order.front()]);
  for (int gap = 0; gap < gaps; ++gap) {
    if (gap > 0) {
      profile_.follow(curve(route, order[gap - 1], order[gap]));
      profile_.keep_within(earliest[order[gap]], latest[order[gap]], 10 * noise_);
    }
    own.points.insert(own.points.end(), profile_.points().begin(), profile_.points().end());
    own.first_points.push_back(own.points.size());
  }
  own.knots.clear();
  own.first_knots.resize(gaps);
  for (int gap = gaps - 1; gap >= 0; --gap) {
    const int next = order[gap + 1];
    profile_.begin(earliest[next], latest[next]);
    if (gap + 1 < gaps) {
      profile_.follow(curve(route, next, order[gap + 2]));
      profile_.keep_within(earliest[order[gap + 2]], infinity, 0, true);
      profile_.follow(own.behind(gap + 1));
    }
    own.first_knots[gap] = own.knots.size();
    profile_.append_to(own.knots);
  }
  return own;
}

bool Timing::advance(const RouteState& state, Profile& profile, int route, int from, int to) const {
  profile.follow(curve(route, from, to));
  return profile.keep_within(state[earliest_ + to], std::min(state[latest_ + to], Curve::far), 10 * noise_);
}

/// `profile_` has reached `from`, and goes on to the node behind the gap.
double Timing::price_to_end(const Domain& domain, int route, int from, int gap) const {
  if (!advance(domain.state(), profile_, route, from, domain.routes().order(route)[gap + 1])) return infinity;
  profile_.follow(profiles_[route].behind(gap));
  return best_span(domain.state(), spans_[route], profile_).price;
}

double Timing::price_by_clock(const Domain& domain, int visit, int route, int gap) const {
  if (spans_[route].charges.empty() && spans_[route].limit == infinity) return 0;
  profile_.assign(profiles_of(domain, route).ahead(gap));
  const bool in_time = advance(domain.state(), profile_, route, domain.routes().order(route)[gap], visit);
  return in_time ? price_to_end(domain, route, visit, gap) : infinity;
}

/// Replaces the first visit's price by the pair's.
void Timing::price_pair_by_clock(const Domain& domain, PairScan& scan) const {
  const RouteState& state = domain.state();
  Stretch& stretch = scan.stretch;
  const int route = stretch.route;
  if (stretch.empty() || (spans_[route].charges.empty() && spans_[route].limit == infinity)) return;
  const auto order = domain.routes().order(route);
  carried_.assign(profiles_of(domain, route).ahead(scan.gap));
  if (!advance(state, carried_, route, order[scan.gap], scan.first)) return stretch.clear();
  profile_.assign(carried_.points());
  const double paid = price_to_end(domain, route, scan.first, scan.gap);
  if (paid == infinity) return stretch.clear();
  for (int gap = scan.gap, from = scan.first; gap <= stretch.last; from = order[++gap]) {
    if (gap >= stretch.first && stretch.price[gap] < infinity) {
      profile_.assign(carried_.points());
      const bool in_time = advance(state, profile_, route, from, scan.second);
      stretch.price[gap] += in_time ? price_to_end(domain, route, scan.second, gap) - paid : infinity;
    }
    if (gap < stretch.last && !advance(state, carried_, route, from, order[gap + 1])) stretch.last = gap;
  }
}

}  // namespace seqcp
