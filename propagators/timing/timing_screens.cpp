#include <algorithm>
#include <array>

#include "propagators/core/tuning.hpp"
#include "propagators/timing/timing.hpp"

namespace seqcp {

namespace {

/// Adds `extra(route, gap)` to the open gaps' prices. With `only_best`, it leaves alone those that cannot be one of the
/// two cheapest; the second is for when the first is overlooked or banned.
template <class Extra>
void refine_prices(std::span<const Stretch> stretches, bool only_best, Extra extra) {
  double best = infinity;
  double runner_up = infinity;
  const auto refine = [&](const Stretch& stretch, int gap) {
    const double price = stretch.price[gap] += extra(stretch.route, gap);
    if (only_best) runner_up = std::min(runner_up, std::max(best, price));
    best = std::min(best, price);
  };
  struct Gap {
    double price = infinity;
    const Stretch* stretch = nullptr;
    int gap = 0;
  };
  std::array<Gap, 2> favourites;
  for (const Stretch& stretch : only_best ? stretches : std::span<const Stretch>()) {
    for (int gap = stretch.first; gap <= stretch.last; ++gap) {
      if (stretch.price[gap] >= favourites[1].price) continue;
      favourites[1] = {stretch.price[gap], &stretch, gap};
      if (favourites[1].price < favourites[0].price) std::swap(favourites[0], favourites[1]);
    }
  }
  for (const Gap& favourite : favourites) {
    if (favourite.stretch != nullptr) refine(*favourite.stretch, favourite.gap);
  }
  for (const Stretch& stretch : stretches) {
    for (int gap = stretch.first; gap <= stretch.last; ++gap) {
      const auto is_this = [&](const Gap& favourite) { return favourite.stretch == &stretch && favourite.gap == gap; };
      if (stretch.price[gap] < runner_up && std::ranges::none_of(favourites, is_this)) refine(stretch, gap);
    }
  }
}

}  // namespace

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
  if (!spans_.empty() && curves_ == nullptr) return price_spans(domain, candidate, stretches);
  const double* delays = table_.revisable ? delays_of(domain.state()) : nullptr;
  const double* earliest = domain.state().from(earliest_);
  const double* latest = domain.state().from(latest_);
  const double* service = table_.service.data();
  const int visit = candidate.visit;
  const Interval window = window_for(domain, candidate);
  const bool has_holes = !table_.holes.empty();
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
  }
  if (!rates_.empty()) price_rides(domain, candidate, stretches);
  if (curves_ != nullptr || !stop_levels_.empty()) price_finely(domain, candidate, window, stretches);
}

/// By curves, profiles and sweeps, for the gaps that the bounds have left.
void Timing::price_finely(const Domain& domain, const Candidate& candidate, Interval window,
                          std::span<const Stretch> stretches) const {
  const int visit = candidate.visit;
  const bool single = candidate.partner == Routes::nowhere;
  // The curves of a pair wait for `screen_pair`, unless they have a price. Its second visit pays none, as the first may
  // have paid for its wait.
  const bool by_curves = curves_ != nullptr && (single || (by_clock() && candidate.leads));
  const bool by_sweeps =
      !stop_levels_.empty() && ((plain_ && single) || free_share_ < tuning::routes::free_share_without_prices);
  if (!by_curves && !by_sweeps) return;
  if (by_sweeps) weigh_stop_costs(domain);
  if (by_sweeps && single && plain_ && !waiting_pays_) {
    unsteady_.clear();
    for (const Stretch& stretch : stretches) {
      if (!price_steady_route(domain, visit, window.low, stretch)) unsteady_.push_back(stretch);
    }
    stretches = unsteady_;
  }
  refine_prices(stretches, single && !table_.revisable, [&](int route, int gap) {
    if (by_curves && !fits_curves(domain, visit, window, route, gap)) return infinity;
    return by_clock()  ? price_by_clock(domain, visit, route, gap)
           : by_sweeps ? price_stops(domain, candidate, window, route, gap)
                       : 0;
  });
}

bool Timing::fits_curves(const Domain& domain, int visit, Interval window, int route, int gap) const {
  const int after = domain.routes().order(route)[gap];
  const int next = domain.routes().order(route)[gap + 1];
  double time = std::max(window.low, curve(route, after, visit).at(domain.state()[earliest_ + after]));
  if (!table_.holes.empty()) time = past_holes(visit, time);
  time = time <= window.high && time < infinity ? curve(route, visit, next).at(time) : infinity;
  return time <= domain.state()[latest_ + next] + 10 * noise_ && time < infinity;
}

void Timing::screen_pair(const Domain& domain, PairScan& scan) {
  if (curves_ == nullptr && !spans_.empty()) return screen_pair_by_spans(domain, scan);
  if (curves_ == nullptr && !table_.revisable) {
    screen_pair_by_bounds<true>(domain, scan);
    if (!rates_.empty()) price_pair_of_rides(domain, scan);
    return;
  }
  screen_pair_by_bounds<false>(domain, scan);
  if (by_clock()) price_pair_by_clock(domain, scan);
}

/// Carries the delay that the first visit causes along the route, and with it the least time since that visit.
/// `bare` legs have neither curves nor delays.
template <bool bare>
void Timing::screen_pair_by_bounds(const Domain& domain, PairScan& scan) const {
  Stretch& stretch = scan.stretch;
  const Matrix& travel = table_.travel[stretch.route];
  if (!travel) return;
  const double* earliest = domain.state().from(earliest_);
  const double* latest = domain.state().from(latest_);
  const bool curved = !bare && curves_ != nullptr;
  const auto with_delay = [&](int from, int to) {
    return bare ? leg(travel, from, to) : leg(travel, from, to) + delays_of(domain.state())[to];
  };
  const double margin = 10 * noise_;
  const auto order = domain.routes().order(stretch.route);
  double longest = infinity;
  for (const Arc& arc : later_[scan.second]) {
    if (arc.other == scan.first) longest = std::min(longest, margin - arc.gap);
  }

  const auto reach = [&](int from, int to, double time, double duration) {
    const double arrival = std::max(earliest[to], time + duration);
    return curved && arrival < infinity ? std::max(arrival, curve(stretch.route, from, to).at(time)) : arrival;
  };

  int from = scan.first;
  double time = reach(order[scan.gap], from, earliest[order[scan.gap]], leg(travel, order[scan.gap], from));
  if (!table_.holes.empty()) time = past_holes(from, time);
  double elapsed = 0;
  const double deadline = std::min(latest[scan.second] + margin, latest[scan.next] + longest);
  for (int gap = scan.gap; gap <= stretch.last; ++gap) {
    const int next = order[gap + 1];
    if (gap >= stretch.first && (!curved || stretch.price[gap] < infinity)) {
      const double approach = leg(travel, from, scan.second);
      double arrival = reach(from, scan.second, time, approach);
      if (!table_.holes.empty()) arrival = past_holes(scan.second, arrival);
      bool late = arrival > std::min(deadline, latest[next] + margin - with_delay(scan.second, next));
      if (curved && !late) late = reach(scan.second, next, arrival, 0) > latest[next] + margin;
      stretch.price[gap] += ban_unless(!late && elapsed + approach <= longest);
    }
    const double onward = gap == scan.gap ? with_delay(from, next) : domain.state()[legs_ + from];
    time = reach(from, next, time, onward);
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
