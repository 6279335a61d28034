#include "propagators/timing/timing.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include "propagators/timing/timing_propagation.hpp"

namespace seqcp {

namespace {

bool waiting_can_pay(const Timetable& table) {
  return std::ranges::any_of(table.costs, [](const Timetable::Cost& cost) { return cost.lag.to != Timetable::origin; });
}

/// Where prices of time take long to find, those of the legs come first, and spare most of them.
RouteConstraint::Stage stage_for(const Timetable& table) {
  const bool priced = !table.revisable && (table.leg_times || !table.costs.empty());
  return priced ? RouteConstraint::Stage::cost : RouteConstraint::Stage::time;
}

double noise_of(const Timetable& table) {
  double largest = 0;
  for (const Timetable::Interval& window : table.windows) largest = std::max(largest, std::abs(window.low));
  return 1e-9 + 1e-15 * largest;
}

}  // namespace

Timing::Timing(RouteState& state, const Routes& routes, Timetable table)
    : RouteConstraint(stage_for(table)),
      table_(std::move(table)),
      curves_(table_.leg_times ? table_.leg_times->curves() : nullptr),
      formula_legs_(table_.leg_times && table_.leg_times->has_others() ? table_.leg_times.get() : nullptr),
      later_(points()),
      earlier_(points()),
      costs_at_(points()),
      no_delays_(routes.nodes()),
      spans_(read_spans(table_, routes)),
      plain_(!spans_.empty() ||
             (table_.lags.empty() && table_.holes.empty() && !table_.leg_times && points() == routes.nodes())),
      waiting_pays_(waiting_can_pay(table_) || by_clock()),
      noise_(noise_of(table_)),
      earliest_(state.reserve(points())),
      latest_(state.reserve(points())),
      chosen_(waiting_pays_ ? state.reserve(points()) : earliest_),
      cost_values_(state.reserve(static_cast<int>(table_.costs.size()))),
      legs_(state.reserve(routes.nodes())),
      busy_(state.reserve(spans_.empty() ? 0 : routes.nodes())) {
  for (int point = 0; point < points(); ++point) {
    Interval& window = table_.windows[point];
    window = {past_holes(point, window.low), before_holes(point, window.high)};
    state.set(earliest_ + point, window.low);
    state.set(latest_ + point, window.high);
    opens_.push_back(window.low);
    closes_.push_back(window.high);
  }
  for (const auto& [from, to, gap] : table_.lags) {
    later_[from].push_back({to, gap});
    earlier_[to].push_back({from, gap});
  }
  rank_cost_levels();
  for (int cost = 0; cost < std::ssize(table_.costs); ++cost) {
    for (const int point : {table_.costs[cost].lag.from, table_.costs[cost].lag.to}) {
      if (point != Timetable::origin) costs_at_[point].push_back(cost);
    }
  }
  for (int route = 0; route < routes.count(); ++route) {
    const Matrix& travel = table_.travel[route];
    if (std::ranges::count(distinct_travel_, travel) == 0) distinct_travel_.push_back(travel);
  }
  find_points_that_stay(routes);
  other_costs_at_ = costs_at_;
  find_rides(routes);
  if (rates_.empty()) prepare_stop_costs(state, routes);
  has_other_costs_ = std::ranges::any_of(other_costs_at_, [](const std::vector<int>& costs) { return !costs.empty(); });
  if (by_clock()) {
    curves_->let_wait();
    profiles_.resize(routes.count());
    restricted_ = state.reserve(1);
    stamps_ = state.reserve(routes.count());
  }
  if (table_.revisable) reserve_revisions(state, routes.nodes());
}

void Timing::find_points_that_stay(const Routes& routes) {
  const std::set<std::pair<int, int>> trips(table_.trips.begin(), table_.trips.end());
  stays_on_route_.assign(points(), 1);
  const auto note = [&](const Lag& lag) {
    const auto [low, high] = std::minmax(lag.from, lag.to);
    const bool spans_route = high < routes.nodes() && routes.is_start(low) && high == low + 1;
    if (low == Timetable::origin || spans_route || trips.contains({low, high}) || trips.contains({high, low})) return;
    stays_on_route_[low] = stays_on_route_[high] = 0;
  };
  std::ranges::for_each(table_.lags, note);
  for (const Timetable::Cost& cost : table_.costs) note(cost.lag);
}

double Timing::least_trip(int from, int to, bool shortest) const {
  double least = infinity;
  for (const Matrix& travel : distinct_travel_) {
    if (!travel) return -infinity;
    least = std::min(least, leg(shortest ? travel.shortest() : travel, from, to));
  }
  return least;
}

double Timing::past_holes(int point, double time) const {
  if (table_.holes.empty()) return time;
  for (const Interval& hole : table_.holes[point])
    time = time > hole.low + 10 * noise_ && time < hole.high ? hole.high : time;
  return time;
}

double Timing::before_holes(int point, double time) const {
  if (table_.holes.empty()) return time;
  for (auto hole = table_.holes[point].rbegin(); hole != table_.holes[point].rend(); ++hole) {
    time = time > hole->low && (time < hole->high - 10 * noise_ || hole->high == infinity) ? hole->low : time;
  }
  return time;
}

bool Timing::restrict(Domain& domain, int point, double low, double high) const {
  RouteState& state = domain.state();
  if (low <= state[earliest_ + point] && high >= state[latest_ + point]) return true;
  state.set(earliest_ + point, std::max(state[earliest_ + point], past_holes(point, low)));
  state.set(latest_ + point, std::min(state[latest_ + point], before_holes(point, high)));
  domain.touch();
  if (!domain.reversible() || !present(domain.routes(), point)) return true;
  if (by_clock()) state.set(restricted_, 1);
  if (state[earliest_ + point] > state[latest_ + point] + 10 * noise_ || state[earliest_ + point] == infinity)
    return false;
  Propagation<true, Reading::as_placed> push(*this, domain);
  push.queue(point);
  if (!push.finish()) return false;
  Propagation<false, Reading::as_placed> pull(*this, domain);
  pull.queue(point);
  return pull.finish();
}

bool Timing::filter(Domain& domain, CostBound& bound) {
  if (!measure_least_legs(domain) || !bound_certain_points(domain)) return false;
  for (const int visit : domain.undecided()) {
    if (!ban_gaps_too_tight(domain, visit)) return false;
  }
  if (!table_.costs.empty() || waiting_pays_) bound.floor = cost_floor(domain);
  return true;
}

/// A leg whose gap is open may yet give way to a quicker path.
bool Timing::measure_least_legs(Domain& domain) const {
  const Routes& routes = domain.routes();
  for (int node = 0; node < routes.nodes(); ++node) {
    if (!routes.served(node) || routes.is_end(node)) continue;
    const Matrix& travel = table_.travel[routes.route_of(node)];
    const double least =
        !travel ? -infinity : leg(domain.gap_open(node) ? travel.shortest() : travel, node, routes.next(node));
    if (least == infinity) return false;
    domain.state().set(legs_ + node, least);
  }
  return true;
}

bool Timing::bound_certain_points(Domain& domain) const {
  const Routes& routes = domain.routes();
  RouteState& state = domain.state();
  for (const auto& [first, second] : table_.trips) {
    if (!domain.undecided(first) && !domain.undecided(second)) continue;
    const double trip = least_trip(first, second, true);
    if (trip == infinity) continue;
    state.set(earliest_ + second,
              std::max(state[earliest_ + second], past_holes(second, state[earliest_ + first] + trip)));
    state.set(latest_ + first, std::min(state[latest_ + first], before_holes(first, state[latest_ + second] - trip)));
  }
  const auto run = [&](auto propagation, int own) {
    for (int route = 0; route < routes.count(); ++route) {
      if (routes.used(route) && !propagation.walk(route, state.from(own))) return false;
    }
    for (int point = 0; point < points(); ++point) {
      if (!certain(domain, point)) continue;
      if (state[earliest_ + point] > state[latest_ + point] + 10 * noise_ || state[earliest_ + point] == infinity)
        return false;
      if (!propagation.follow_lags(point)) return false;
    }
    return propagation.finish();
  };
  return run(Propagation<true, Reading::sound>(*this, domain), earliest_) &&
         run(Propagation<false, Reading::sound>(*this, domain), latest_);
}

/// Also narrows the visit's bounds to what its remaining gaps allow.
bool Timing::ban_gaps_too_tight(Domain& domain, int visit) const {
  const Routes& routes = domain.routes();
  const double* earliest = domain.state().from(earliest_);
  const double* latest = domain.state().from(latest_);
  const double margin = 10 * noise_;
  Interval reach{infinity, -infinity};
  for (int route = 0; route < routes.count(); ++route) {
    const Matrix& travel = table_.travel[route];
    const Matrix* shortest = travel ? &travel.shortest() : nullptr;
    const auto order = routes.order(route);
    for (int gap = 0; gap <= routes.size(route); ++gap) {
      const int after = order[gap];
      const int next = order[gap + 1];
      if (domain.banned(after, visit)) continue;
      Interval window{earliest[visit], latest[visit]};
      if (shortest != nullptr) {
        const double onward = leg(*shortest, visit, next);
        window.low = past_holes(visit, std::max(window.low, earliest[after] + leg(*shortest, after, visit)));
        window.high = onward == infinity ? -infinity : std::min(window.high, latest[next] - onward);
      }
      const bool ends_open = earliest[after] <= latest[after] + margin && earliest[next] <= latest[next] + margin;
      if (window.low > window.high + margin || window.low == infinity || !ends_open) {
        domain.ban(after, visit);
      } else {
        reach = {std::min(reach.low, window.low), std::max(reach.high, window.high)};
      }
    }
  }
  if (reach.low == infinity) return !domain.required(visit);
  domain.state().set(earliest_ + visit, reach.low);
  domain.state().set(latest_ + visit, before_holes(visit, reach.high));
  return true;
}

bool Timing::update(Domain& domain, const Change& change) {
  if (change.everything) clear_costs(domain);
  bool shortcut = false;
  if (!measure_new_legs(domain, change, shortcut)) return false;
  if (by_clock()) return walk_by_clock(domain, change);
  bool afresh = change.loosened || shortcut;
  std::span<const int> tightened = change.inserted;
  if (table_.revisable) {
    thread_local std::vector<int> scratch;
    scratch.assign(change.inserted.begin(), change.inserted.end());
    afresh = take_revisions(domain, change, scratch) || afresh;
    tightened = scratch;
  }
  if (!plain_ || change.everything) {
    if (!(afresh ? restart(domain, change) : admit(domain, tightened))) return false;
  } else if (afresh || tightened.size() > change.inserted.size()) {
    if (!walk_plainly(domain, change, afresh)) return false;
  } else if (!extend_plainly(domain, change.inserted)) {
    return false;
  }
  if (!spans_.empty()) return std::ranges::all_of(change.routes, [&](int route) { return settle_span(domain, route); });
  if (!table_.costs.empty())
    update_costs(domain, change, !afresh && !tightened.empty() && tightened.size() == change.inserted.size());
  return true;
}

/// Without the triangle inequality, an insertion may be a shortcut, after which the old bounds are too tight.
bool Timing::measure_new_legs(Domain& domain, const Change& change, bool& shortcut) const {
  const Routes& routes = domain.routes();
  RouteState& state = domain.state();
  for (const int visit : change.removed) state.set(legs_ + visit, 0);
  const double* delays = delays_of(state);
  double added = 0;
  for (const int node : domain.rewired()) {
    if (!routes.placed(node)) continue;
    const Matrix& travel = table_.travel[routes.route_of(node)];
    const int next = routes.next(node);
    const double duration = !travel ? -infinity : routes.served(node) ? leg(travel, node, next) + delays[next] : 0;
    if (duration == infinity) return false;
    if (travel) added += duration - state[legs_ + node];
    state.set(legs_ + node, duration);
  }
  shortcut = added < -noise_;
  // The detour of one visit of a pair may hide the other's shortcut.
  for (const int visit : change.loosened || change.inserted.size() < 2 ? std::span<const int>() : change.inserted) {
    const Matrix& travel = table_.travel[routes.route_of(visit)];
    const int from = routes.previous(visit);
    shortcut = shortcut ||
               (travel && state[legs_ + from] + state[legs_ + visit] < leg(travel, from, routes.next(visit)) - noise_);
  }
  return true;
}

bool Timing::restart(Domain& domain, const Change& change) const {
  const Routes& routes = domain.routes();
  // A lag may have pushed a time across a hole, which leaves no trace of the cause.
  Region region(*this, routes, table_.holes.empty() ? &domain.state() : nullptr);
  region.gather(change, false);
  const double* opens = opens_of(domain.state());
  const double* closes = closes_of(domain.state());
  const auto reset = [&](int point) {
    domain.state().set(earliest_ + point, opens[point]);
    domain.state().set(latest_ + point, closes[point]);
  };
  for (int point = 0; change.everything && point < points(); ++point) reset(point);
  for (const int visit : change.removed) reset(visit);
  for (const int route : region.routes()) {
    if (routes.used(route)) continue;
    reset(routes.start(route));
    reset(routes.end(route));
  }
  for (const int point : points() > routes.nodes() ? region.points() : std::span<const int>()) {
    if (point < routes.nodes()) continue;
    reset(point);
    if (opens_[point] > closes_[point] + 10 * noise_) return false;
  }
  const auto run = [&](auto propagation, const double* own) {
    propagation.allow_laps();
    for (const int route : region.routes()) {
      if (routes.used(route) && !propagation.walk(route, own)) return false;
    }
    for (const int point : table_.lags.empty() ? std::span<const int>() : region.points()) {
      if (!(stays_on_route_[point] != 0 ? propagation.follow_lags(point) : propagation.admit(point))) return false;
    }
    return propagation.finish();
  };
  return run(Propagation<true, Reading::as_placed>(*this, domain, closes), opens) &&
         run(Propagation<false, Reading::as_placed>(*this, domain), closes);
}

/// Passes on the bounds of nodes that are new or have been revised.
bool Timing::admit(Domain& domain, std::span<const int> nodes) const {
  const Routes& routes = domain.routes();
  const auto run = [&](auto propagation) {
    const auto take = [&](int point) {
      return domain.state()[earliest_ + point] <= domain.state()[latest_ + point] + 10 * noise_ &&
             propagation.admit(point);
    };
    for (const int node : nodes) {
      // A route's ends come into play with its first visit.
      const int route = routes.route_of(node);
      const bool opens = routes.size(route) <= std::ssize(nodes);
      if (!take(node) || (opens && !(take(routes.start(route)) && take(routes.end(route))))) return false;
    }
    return propagation.finish();
  };
  return run(Propagation<true, Reading::as_placed>(*this, domain)) &&
         run(Propagation<false, Reading::as_placed>(*this, domain));
}

void Timing::describe(Structure& structure) const {
  const auto visits = static_cast<int>(table_.service.size() - 2 * table_.travel.size());
  for (const Lag& lag : table_.lags) {
    if (lag.from < visits && lag.to < visits) structure.related.push_back({lag.from, lag.to});
  }
  std::vector<double> tight_first;
  std::vector<double> early_first;
  for (const Interval& window : std::span(table_.windows).first(visits)) {
    tight_first.push_back(window.low - window.high);
    early_first.push_back(-window.high);
  }
  structure.urgencies.push_back(std::move(tight_first));
  structure.urgencies.push_back(std::move(early_first));
  if (structure.time_address < 0) structure.time_address = earliest_;
  if (!table_.costs.empty()) describe_costs(structure);
}

}  // namespace seqcp
