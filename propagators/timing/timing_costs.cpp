#include <algorithm>

#include <cmath>
#include <numeric>
#include "propagators/core/tuning.hpp"
#include "propagators/geometry/leg_sample.hpp"
#include "propagators/timing/schedule_optimizer.hpp"
#include "propagators/timing/timing_propagation.hpp"

namespace seqcp {

namespace {

constexpr int origin = Timetable::origin;

double value_of(const Timetable::Cost& cost, double from_time, double to_time) {
  const double miss = from_time + cost.lag.gap - to_time;
  return cost.weight * (cost.linear ? miss : std::max(0.0, miss));
}

double time_at(const RouteState& state, int address, int point) { return point == origin ? 0 : state[address + point]; }

}  // namespace

/// The costs are slopes, so a level outranks the lower ones if its least slope is far above the sum of theirs. Powers
/// of two keep the flow's arithmetic exact.
void Timing::rank_cost_levels() {
  constexpr double margin = 256;  // slopes of one level may nearly cancel
  constexpr double largest_factor = 0x1p500;
  int levels = 0;
  for (const Timetable::Cost& cost : table_.costs) levels = std::max(levels, cost.level + 1);
  std::vector<double> least(levels, infinity);
  std::vector<double> total(levels);
  for (const Timetable::Cost& cost : table_.costs) {
    if (cost.weight > 0) least[cost.level] = std::min(least[cost.level], cost.weight);
    total[cost.level] += cost.weight;
  }
  level_factors_.assign(levels, 1);
  double below = 0;
  for (int level = levels - 1; level >= 0; --level) {
    const double factor = std::clamp(margin * below / least[level], 1.0, largest_factor);
    level_factors_[level] = std::exp2(std::ceil(std::log2(factor)));
    below += level_factors_[level] * total[level];
  }
}

void Timing::describe_costs(Structure& structure) const {
  // The prices of stops' costs may be mere bounds. Such costs also create many local optima.
  (spans_.empty() ? structure.unpriced_costs : structure.priced) = true;
  LegScale scale;
  for (const Matrix& travel : distinct_travel_) {
    if (travel) scale = sample_legs(travel);
  }
  // A stop may be late by as long as all stops take, or until the last window opens.
  double horizon = scale.largest * points() + std::accumulate(table_.service.begin(), table_.service.end(), 0.0);
  for (const double opens : opens_) horizon += std::isfinite(opens) ? std::abs(opens) / points() : 0;
  for (const Timetable::Cost& cost : table_.costs) {
    Structure::Level& level = structure.levels[cost.level];
    level.more_than_fees = true;
    if (!waiting_pays_ || !spans_.empty() || !stop_levels_.empty() || !rates_.empty())
      level.add_prices(cost.weight * scale.smallest, cost.weight * horizon);
  }
}

/// Exact once the routes are fixed, unless a chosen time lies in a hole.
double Timing::cost_floor(Domain& domain) const {
  const auto is_certain = [&](int point) { return point == origin || certain(domain, point); };
  const auto is_excluded = [&](int point) {
    if (is_certain(point)) return false;
    const Routes& routes = domain.routes();
    return routes.is_visit(point) ? domain.excluded(point) : domain.fixed(routes.route_of(point));
  };
  if (waiting_pays_) {
    std::vector<int> certain_points;
    for (int point = 0; point < points(); ++point) {
      if (is_certain(point)) certain_points.push_back(point);
    }
    if (!choose_times(domain, certain_points, Reading::sound)) return -infinity;
  }
  const RouteState& state = domain.state();
  double floor = 0;
  for (const Timetable::Cost& cost : table_.costs) {
    const auto [from, to, gap] = cost.lag;
    if (is_certain(from) && is_certain(to)) {
      floor += value_of(cost, time_at(state, chosen_, from), time_at(state, chosen_, to));
    } else if (!is_excluded(from) && !is_excluded(to)) {
      floor += std::min(0.0, value_of(cost, time_at(state, earliest_, from), time_at(state, latest_, to)));
    }
  }
  return floor;
}

void Timing::clear_costs(Domain& domain) const {
  for (int cost = 0; cost < std::ssize(table_.costs); ++cost) domain.state().set(cost_values_ + cost, 0);
  for (const StopLevel& stops : stop_levels_) {
    for (int route = 0; route < domain.routes().count(); ++route) domain.state().set(stops.totals + route, 0);
  }
}

void Timing::update_costs(Domain& domain, const Change& change, bool only_inserted) const {
  const Routes& routes = domain.routes();
  if (plain_ && !waiting_pays_ && !has_other_costs_) {
    for (const int route : change.routes) recost_stops(domain, route);
    return;
  }
  if (only_inserted && waiting_pays_ && !has_other_costs_ && table_.holes.empty() && curves_ == nullptr &&
      points() == routes.nodes()) {
    const bool free = make_room_for_free(domain, change.inserted);
    free_share_ += tuning::routes::free_share_rate * ((free ? 1 : 0) - free_share_);
    for (const int route : free ? change.routes : std::span<const int>()) restamp(domain.state(), route);
    if (free) return;
  }
  Region region(*this, routes);
  region.gather(change, waiting_pays_);
  if (waiting_pays_ && (stop_levels_.empty() || !choose_by_sweeps(domain, region))) choose_by_flow(domain, region);
  for (const int route : stop_levels_.empty() ? std::span<const int>() : region.routes()) recost_stops(domain, route);
  if (!has_other_costs_) return;
  for (const int visit : change.removed) recost(domain, visit);
  for (const int route : change.routes) {
    if (routes.used(route)) continue;
    recost(domain, routes.start(route));
    recost(domain, routes.end(route));
  }
  for (const int point : region.points()) recost(domain, point);
}

/// A fixed duration for a leg with a curve. The earliest times allow for it.
double Timing::usual_duration(const Domain& domain, int from, int to) const {
  const Curve own = curve(domain.routes().route_of(from), from, to);
  const double first = domain.state()[earliest_ + from];
  const double last = domain.state()[latest_ + from];
  return std::min(own.at(first) - first, last < infinity ? own.at(last) - last : infinity);
}

/// The flow takes each leg's duration as fixed. If its times cannot be made to fit the curves, the earliest ones do.
void Timing::choose_by_flow(Domain& domain, const Region& region) const {
  choose_times(domain, region.points(), Reading::as_placed);
  if (curves_ == nullptr) return;
  RouteState& state = domain.state();
  thread_local std::vector<double> scratch;
  std::vector<double>& times = scratch;
  times.resize(points());
  for (const int point : region.points()) times[point] = state[chosen_ + point];
  const bool fits = push_times(domain, region, times) != Push::failed;
  for (const int point : region.points()) state.set(chosen_ + point, fits ? times[point] : state[earliest_ + point]);
}

void Timing::recost(Domain& domain, int point) const {
  RouteState& state = domain.state();
  const auto counts = [&](int end) { return end == origin || present(domain.routes(), end); };
  for (const int index : other_costs_at_[point]) {
    const Timetable::Cost& cost = table_.costs[index];
    const auto [from, to, gap] = cost.lag;
    const double value =
        counts(from) && counts(to) ? value_of(cost, time_at(state, chosen_, from), time_at(state, chosen_, to)) : 0;
    if (value != state[cost_values_ + index]) set_cost(state, cost.level, cost_values_ + index, value);
  }
}

/// The sound reading ignores holes, which relaxes the problem.
bool Timing::choose_times(Domain& domain, std::span<const int> points, Reading reading) const {
  const Routes& routes = domain.routes();
  RouteState& state = domain.state();
  const auto counts = [&](int point) {
    return point == origin || (reading == Reading::sound ? certain(domain, point) : present(routes, point));
  };
  const auto gains_by_waiting = [&](int point) {
    return std::ranges::any_of(costs_at_[point], [&](int index) {
      const auto& [lag, weight, linear, level] = table_.costs[index];
      return lag.to == point && (linear || time_at(state, earliest_, lag.from) + lag.gap > state[earliest_ + point]);
    });
  };
  if (std::ranges::none_of(points, gains_by_waiting)) {
    for (const int point : points) state.set(chosen_ + point, state[earliest_ + point]);
    return true;
  }

  thread_local ScheduleOptimizer scratch_optimizer;
  thread_local std::vector<int> scratch_numbers;
  ScheduleOptimizer& optimizer = scratch_optimizer;
  std::vector<int>& numbers = scratch_numbers;
  numbers.resize(this->points());
  const auto number = [&](int point) { return point == origin ? ScheduleOptimizer::origin : numbers[point]; };
  optimizer.clear();
  for (const int point : points) {
    const double latest = reading == Reading::sound ? state[latest_ + point] : latest_ahead_of_hole(state, point);
    numbers[point] = optimizer.add_point(state[earliest_ + point], latest);
  }
  for (const int point : points) {
    if (point < routes.nodes() && routes.served(point) && !routes.is_end(point)) {
      const int next = routes.next(point);
      if (double gap = state[legs_ + point]; gap > -infinity) {
        if (reading == Reading::as_placed && formula_legs_ != nullptr) {
          gap = std::max(gap, formula_legs_->arrival(domain, point, next) - state[earliest_ + point]);
        }
        if (reading == Reading::as_placed && curves_ != nullptr)
          gap = std::max(gap, usual_duration(domain, point, next));
        optimizer.add_lag(number(point), number(next), gap, infinity);
      }
    }
    for (const Arc& arc : later_[point]) {
      if (counts(arc.other)) optimizer.add_lag(number(point), number(arc.other), arc.gap, infinity);
    }
    for (const int index : costs_at_[point]) {
      const auto& [lag, own_weight, linear, level] = table_.costs[index];
      if (!counts(lag.from) || !counts(lag.to)) continue;
      const double weight = level_factors_[level] * own_weight;
      if (linear) {
        optimizer.add_slope(number(point), lag.from == point ? weight : -weight);
      } else if (lag.from == point || lag.from == origin) {
        optimizer.add_lag(number(lag.from), number(lag.to), lag.gap, weight);
      }
    }
  }
  const bool bounded = optimizer.solve();
  for (const int point : points) state.set(chosen_ + point, optimizer.time(number(point)));
  return bounded;
}

}  // namespace seqcp
