#include <algorithm>

#include "propagators/timing.hpp"

namespace seqcp {

namespace {

/// How many of the first `count` positions pass a test that fails from some position on.
template <class Test>
int count_passing(int count, Test passes) {
  int first = 0;
  while (count > 1) {
    const int half = count / 2;
    first += passes(first + half - 1) ? half : 0;
    count -= half;
  }
  return first + (passes(first) ? 1 : 0);
}

}  // namespace

Timing::Interval Timing::window_for(const Domain& domain, const Candidate& candidate) const {
  const double* earliest = domain.memo().from(earliest_);
  const double* latest = domain.memo().from(latest_);
  const int visit = candidate.visit;
  const int partner = candidate.partner;
  const bool leads = candidate.leads;
  Interval window{earliest[visit], latest[visit]};
  for (const Arc& arc : earlier_[visit]) {
    if (arc.other == partner || present(domain.routes(), arc.other)) {
      window.low = std::max(window.low, earliest[arc.other] + arc.gap);
    }
  }
  for (const Arc& arc : later_[visit]) {
    if (arc.other == partner || present(domain.routes(), arc.other)) {
      window.high = std::min(window.high, latest[arc.other] - arc.gap);
    }
  }
  if (partner != Routes::nowhere) {
    const double trip = leads ? least_trip(visit, partner, false) : least_trip(partner, visit, false);
    if (trip < infinity && leads) window.high = std::min(window.high, latest[partner] - trip);
    if (trip < infinity && !leads) window.low = std::max(window.low, earliest[partner] + trip);
  }
  window.high += 10 * noise_;
  return window;
}

inline bool Timing::fits(const Domain& domain, int route, int gap, int visit, Interval window) const {
  const Matrix& travel = table_.travel[route];
  const auto order = domain.routes().order(route);
  const int after = order[gap];
  const int next = order[gap + 1];
  double time =
      std::max(window.low, domain.memo()[earliest_ + after] + table_.service[after] + travel.column(visit)[after]);
  if (!table_.holes.empty()) time = past_holes(visit, time);
  return time <= std::min(window.high, domain.memo()[latest_ + next] - leg(travel, visit, next) + 10 * noise_);
}

void Timing::narrow(const Domain& domain, const Candidate& candidate, std::span<Stretch> stretches) const {
  const double* earliest = domain.memo().from(earliest_);
  const double* latest = domain.memo().from(latest_);
  const Interval window = window_for(domain, candidate);
  const double done = window.low + table_.service[candidate.visit] - 10 * noise_;
  for (Stretch& stretch : stretches) {
    if (!table_.travel[stretch.route]) continue;
    // Bounds rise along a route.
    const int* order = domain.routes().order(stretch.route).data();
    const int gaps = domain.routes().size(stretch.route) + 1;
    stretch.first =
        std::max(stretch.first, count_passing(gaps, [&](int gap) { return latest[order[gap + 1]] < done; }));
    stretch.last =
        std::min(stretch.last, count_passing(gaps, [&](int gap) { return earliest[order[gap]] <= window.high; }) - 1);
    while (!stretch.empty() && !fits(domain, stretch.route, stretch.first, candidate.visit, window)) ++stretch.first;
  }
}

void Timing::price(const Domain& domain, const Candidate& candidate, std::span<const Stretch> stretches) const {
  const Interval window = window_for(domain, candidate);
  for (const Stretch& stretch : stretches) {
    if (!table_.travel[stretch.route]) continue;
    for (int gap = stretch.first + 1; gap <= stretch.last; ++gap) {
      stretch.price[gap] += fits(domain, stretch.route, gap, candidate.visit, window) ? 0 : infinity;
    }
  }
}

/// Carries the delay that the first visit causes along the route, and with it the least time since that visit.
void Timing::screen_pair(const Domain& domain, PairScan& scan) const {
  Stretch& stretch = scan.stretch;
  const Matrix& travel = table_.travel[stretch.route];
  if (!travel) return;
  const double* earliest = domain.memo().from(earliest_);
  const double* latest = domain.memo().from(latest_);
  const double margin = 10 * noise_;
  const auto order = domain.routes().order(stretch.route);
  double longest = infinity;
  for (const Arc& arc : later_[scan.second]) {
    if (arc.other == scan.first) longest = std::min(longest, margin - arc.gap);
  }

  int from = scan.first;
  double time = std::max(earliest[from], earliest[order[scan.gap]] + leg(travel, order[scan.gap], from));
  double elapsed = 0;
  const double deadline = std::min(latest[scan.second] + margin, latest[scan.next] + longest);
  for (int gap = scan.gap; gap <= stretch.last; ++gap) {
    const int next = order[gap + 1];
    if (gap >= stretch.first) {
      const double approach = table_.service[from] + travel.column(scan.second)[from];
      const double arrival = std::max(earliest[scan.second], time + approach);
      const bool late = arrival > std::min(deadline, latest[next] + margin - leg(travel, scan.second, next));
      if (late || elapsed + approach > longest) stretch.price[gap] = infinity;
    }
    const double onward = leg(travel, from, next);
    time = std::max(earliest[next], time + onward);
    elapsed += onward;
    from = next;
    if (time > deadline || elapsed > longest) stretch.last = gap;
  }
}

/// Visits go badly together if one must wait long for the other, or cannot be reached from it in time.
void Timing::add_remoteness(int visit, std::span<double> remoteness) const {
  constexpr double waiting_weight = 0.2;
  if (distinct_travel_.empty() || !distinct_travel_.front()) return;
  const auto implied_window = [&](int point) {
    Interval window = table_.windows[point];
    for (const Arc& arc : earlier_[point]) window.low = std::max(window.low, table_.windows[arc.other].low + arc.gap);
    for (const Arc& arc : later_[point]) window.high = std::min(window.high, table_.windows[arc.other].high - arc.gap);
    for (const Arc& arc : earlier_[point]) {
      if (arc.gap < 0) window.high = std::min(window.high, table_.windows[arc.other].high);
    }
    for (const Arc& arc : later_[point]) {
      if (arc.gap < 0) window.low = std::max(window.low, table_.windows[arc.other].low);
    }
    return window;
  };
  const Interval own = implied_window(visit);
  for (int other = 0; other < std::ssize(remoteness); ++other) {
    const Interval window = implied_window(other);
    remoteness[other] += waiting_weight * std::max({0.0, window.low - own.high, own.low - window.high});
  }
}

}  // namespace seqcp
