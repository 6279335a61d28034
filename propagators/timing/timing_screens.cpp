#include <algorithm>

#include "propagators/core/tuning.hpp"
#include "propagators/timing/timing.hpp"

namespace seqcp {

Timing::Interval Timing::window_for(const Domain& domain, const Candidate& candidate) const {
  const double* earliest = domain.state().from(earliest_);
  const double* latest = domain.state().from(latest_);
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

void Timing::narrow(const Domain& domain, const Candidate& candidate, std::span<Stretch> stretches) {
  const double* earliest = domain.state().from(earliest_);
  const double* latest = domain.state().from(latest_);
  const Interval window = window_for(domain, candidate);
  const double done = window.low + table_.service[candidate.visit] - 10 * noise_;
  for (Stretch& stretch : stretches) {
    if (stretch.empty() || !table_.travel[stretch.route]) continue;
    // Bounds rise along a route.
    const int* order = domain.routes().order(stretch.route).data();
    int too_early = stretch.first;
    int in_time = stretch.first;
    for (int left = stretch.last - stretch.first + 1; left > 1; left -= left / 2) {
      too_early += latest[order[too_early + left / 2]] < done ? left / 2 : 0;
      in_time += earliest[order[in_time + left / 2]] <= window.high ? left / 2 : 0;
    }
    stretch.first = too_early;
    stretch.last = in_time;
  }
}

void Timing::price(const Domain& domain, const Candidate& candidate, std::span<const Stretch> stretches) {
  price_gaps(domain, candidate, stretches);
}

double Timing::price_of_gap(const Domain& domain, int after, int visit) const {
  if (table_.costs.empty()) return 0;
  thread_local std::vector<double> prices;
  const int gap = domain.routes().position(after);
  if (std::ssize(prices) <= gap) prices.resize(gap + 1);
  prices[gap] = 0;
  const Stretch stretch{domain.routes().route_of(after), gap, gap, prices.data()};
  price_gaps(domain, {.visit = visit}, {&stretch, 1});
  return prices[gap];
}

void Timing::price_gaps(const Domain& domain, const Candidate& candidate, std::span<const Stretch> stretches) const {
  if (!spans_.empty()) return price_spans(domain, candidate, stretches);
  const double* delays = table_.revisable ? delays_of(domain.state()) : nullptr;
  const double* earliest = domain.state().from(earliest_);
  const double* latest = domain.state().from(latest_);
  const double* service = table_.service.data();
  const int visit = candidate.visit;
  const Interval window = window_for(domain, candidate);
  const bool has_holes = !table_.holes.empty();
  const bool prices_lateness =
      !table_.costs.empty() && !waiting_pays_ && !table_.leg_times && candidate.partner == Routes::nowhere;
  const double stay = service[visit] - 10 * noise_;
  for (const Stretch& stretch : stretches) {
    const Matrix& travel = table_.travel[stretch.route];
    if (!travel) continue;
    const int* order = domain.routes().order(stretch.route).data();
    travel.scan(visit, visit, order, stretch.first, stretch.last, [&](auto into, auto out_of) {
      double* price = stretch.price;
      for (int gap = stretch.first; gap <= stretch.last; ++gap) {
        const int after = order[gap];
        double time = std::max(window.low, earliest[after] + service[after] + into(gap));
        if (has_holes) time = past_holes(visit, time);
        double deadline = latest[order[gap + 1]] - stay - out_of(gap);
        if (delays != nullptr) deadline -= delays[order[gap + 1]];
        price[gap] += ban_unless(time <= std::min(window.high, deadline));
      }
    });
    if (prices_lateness) price_lateness(domain, visit, window.low, stretch);
  }
}

/// Carries the delay that the first visit causes along the route, and with it the least time since that visit.
void Timing::screen_pair(const Domain& domain, PairScan& scan) {
  if (!spans_.empty()) return screen_pair_by_spans(domain, scan);
  Stretch& stretch = scan.stretch;
  const Matrix& travel = table_.travel[stretch.route];
  if (!travel) return;
  const double* earliest = domain.state().from(earliest_);
  const double* latest = domain.state().from(latest_);
  const double* delays = delays_of(domain.state());
  const double margin = 10 * noise_;
  const auto order = domain.routes().order(stretch.route);
  double longest = infinity;
  for (const Arc& arc : later_[scan.second]) {
    if (arc.other == scan.first) longest = std::min(longest, margin - arc.gap);
  }

  int from = scan.first;
  double time = std::max(earliest[from], earliest[order[scan.gap]] + leg(travel, order[scan.gap], from));
  if (!table_.holes.empty()) time = past_holes(from, time);
  double elapsed = 0;
  const double deadline = std::min(latest[scan.second] + margin, latest[scan.next] + longest);
  for (int gap = scan.gap; gap <= stretch.last; ++gap) {
    const int next = order[gap + 1];
    if (gap >= stretch.first) {
      const double approach = leg(travel, from, scan.second);
      double arrival = std::max(earliest[scan.second], time + approach);
      if (!table_.holes.empty()) arrival = past_holes(scan.second, arrival);
      const bool late =
          arrival > std::min(deadline, latest[next] + margin - leg(travel, scan.second, next) - delays[next]);
      stretch.price[gap] += ban_unless(!late && elapsed + approach <= longest);
    }
    const double onward = gap == scan.gap ? leg(travel, from, next) + delays[next] : domain.state()[legs_ + from];
    time = std::max(earliest[next], time + onward);
    elapsed += onward;
    from = next;
    if (time > deadline || elapsed > longest) stretch.last = gap;
  }
}

/// Visits go badly together if one must wait long for the other, or cannot be reached from it in time.
void Timing::add_remoteness(int visit, std::span<const int> others, std::span<double> remoteness) const {
  if (distinct_travel_.empty() || !distinct_travel_.front()) return;
  const Interval own = table_.windows[visit];
  for (std::size_t index = 0; index < others.size(); ++index) {
    const Interval window = table_.windows[others[index]];
    remoteness[index] += tuning::routes::waiting_weight * std::max({0.0, window.low - own.high, own.low - window.high});
  }
}

}  // namespace seqcp
