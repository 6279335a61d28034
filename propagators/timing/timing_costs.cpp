#include <algorithm>

#include <cmath>
#include <numeric>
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
    if (!waiting_pays_ || !spans_.empty()) level.add_prices(cost.weight * scale.smallest, cost.weight * horizon);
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

void Timing::update_costs(Domain& domain, const Change& change) const {
  const Routes& routes = domain.routes();
  for (const int visit : change.removed) recost(domain, visit);
  for (const int route : change.routes) {
    if (routes.used(route)) continue;
    recost(domain, routes.start(route));
    recost(domain, routes.end(route));
  }
  Region region(*this, routes);
  region.gather(change, waiting_pays_);
  if (waiting_pays_) choose_times(domain, region.points(), Reading::as_placed);
  for (const int point : region.points()) recost(domain, point);
}

/// A lower bound, where every cost grows with time: the visit's own cost, and that of delaying the stops behind it
/// which are late already, up to the first that waits.
void Timing::price_lateness(const Domain& domain, int visit, double opens, const Stretch& stretch) const {
  const double* earliest = domain.state().from(earliest_);
  const double* legs = domain.state().from(legs_);
  const double* delays = delays_of(domain.state());
  const Matrix& travel = table_.travel[stretch.route];
  const auto order = domain.routes().order(stretch.route);
  const int last_gap = domain.routes().size(stretch.route);
  const auto price_weight = [&](int level) { return domain.state()[address::price_weight_at(level)]; };
  double slope = 0;  // of the price, in the time of the node behind the gap
  for (int gap = last_gap; gap >= stretch.first; --gap) {
    const int next = order[gap + 1];
    if (gap < last_gap && earliest[next] + legs[next] < earliest[order[gap + 2]] - noise_) slope = 0;
    for (const int index : costs_at_[next]) {
      const auto& [lag, weight, linear, level] = table_.costs[index];
      if (last_gap > 0 && lag.to == origin && (linear || earliest[next] + lag.gap >= 0))
        slope += price_weight(level) * weight;
    }
    if (gap > stretch.last || stretch.price[gap] == infinity) continue;
    const double time = std::max(opens, earliest[order[gap]] + leg(travel, order[gap], visit));
    if (slope > 0)
      stretch.price[gap] += slope * std::max(0.0, time + leg(travel, visit, next) + delays[next] - earliest[next]);
    for (const int index : costs_at_[visit]) {
      const Timetable::Cost& cost = table_.costs[index];
      if (cost.lag.to == origin)
        stretch.price[gap] += price_weight(cost.level) * std::max(0.0, value_of(cost, time, 0));
    }
  }
}

void Timing::recost(Domain& domain, int point) const {
  RouteState& state = domain.state();
  const auto counts = [&](int end) { return end == origin || present(domain.routes(), end); };
  for (const int index : costs_at_[point]) {
    const Timetable::Cost& cost = table_.costs[index];
    const auto [from, to, gap] = cost.lag;
    const double value =
        counts(from) && counts(to) ? value_of(cost, time_at(state, chosen_, from), time_at(state, chosen_, to)) : 0;
    if (value != state[cost_values_ + index]) set_cost(state, cost.level, cost_values_ + index, value);
  }
}

/// Local search keeps each point ahead of its next hole; the sound reading ignores holes, which relaxes the problem.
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
    double latest = state[latest_ + point];
    if (reading == Reading::as_placed && !table_.holes.empty()) {
      for (const Interval& hole : table_.holes[point]) {
        if (hole.high > state[earliest_ + point]) latest = std::min(latest, hole.low);
      }
    }
    numbers[point] = optimizer.add_point(state[earliest_ + point], latest);
  }
  for (const int point : points) {
    if (point < routes.nodes() && routes.served(point) && !routes.is_end(point)) {
      const int next = routes.next(point);
      if (double gap = state[legs_ + point]; gap > -infinity) {
        if (reading == Reading::as_placed && table_.leg_times) {
          gap = std::max(gap, table_.leg_times->arrival(domain, point, next) - state[earliest_ + point]);
        }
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
