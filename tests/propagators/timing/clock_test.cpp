#include <numeric>

#include "tests/propagators/timing/timed_routes.hpp"

namespace seqcp::test {

namespace {

/// Each leg is delayed by an amount that is linear between whole times, and rises or falls by whole steps.
class JammedLegs : public LegTimes {
 public:
  static constexpr int last_time = 64;

  JammedLegs(const Timetable& table, Random& random, bool overtaking)
      : table_(table),
        curves_(std::vector<int>(table.travel.size()), all_nodes(table),
                [this](int, int from, int to, std::vector<Knot>& knots) { return derive(from, to, knots); }) {
    for (int delay = 0; std::ssize(delays_) < 2 * last_time; delays_.push_back(delay))
      delay = std::clamp(delay + (random.chance(0.8) ? 0 : random.between(overtaking ? -2 : -1, 1)), 0, 3);
  }

  LegCurves* curves() const override { return &curves_; }
  bool has_others() const override { return false; }
  double arrival(const Domain&, int, int) const override { return -infinity; }

  double arrival_at(int from, int to, double time) const {
    const int whole = static_cast<int>(time);
    const int index = whole + (from + 3 * to) % 7;
    const double delay = delays_[index] + (time - whole) * (delays_[index + 1] - delays_[index]);
    return time + table_.service[from] + table_.travel[0](from, to) + delay;
  }

 private:
  static std::vector<int> all_nodes(const Timetable& table) {
    std::vector<int> nodes(table.service.size());
    std::iota(nodes.begin(), nodes.end(), 0);
    return nodes;
  }
  double derive(int from, int to, std::vector<Knot>& knots) const {
    const auto [low, high] = table_.windows[from];
    for (int time = static_cast<int>(low); time == low || time < high; ++time) {
      const double slope = arrival_at(from, to, time + 1) - arrival_at(from, to, time);
      if (knots.empty() || knots.back().slope != slope)
        knots.push_back({1.0 * time, arrival_at(from, to, time), slope});
    }
    return high;
  }

  Timetable table_;
  std::vector<int> delays_;
  mutable LegCurves curves_;
};

/// The least span over whole starts and whole departures, by trying them all.
double least_whole_span(const Timetable& table, const JammedLegs& legs, std::span<const int> order) {
  double least = infinity;
  const auto [first, last] = table.windows[order.front()];
  for (int start = static_cast<int>(first); start <= last; ++start) {
    double time = start;
    for (std::size_t step = 1; step < order.size() && time < infinity; ++step) {
      double arrival = infinity;
      for (int leave = static_cast<int>(time); leave <= (step == 1 ? start : table.windows[order[step - 1]].high);
           ++leave)
        arrival = std::min(arrival, legs.arrival_at(order[step - 1], order[step], leave));
      time = std::max(arrival, table.windows[order[step]].low);
      if (time > table.windows[order[step]].high) time = infinity;
    }
    least = std::min(least, time - start);
  }
  return least;
}

void check_times_by_clock(const TimedRoutes& timed, const Timetable& table, const JammedLegs& legs) {
  const Routes& routes = timed.routes();
  for (int node = 0; node < routes.nodes(); ++node) {
    if (!routes.served(node)) continue;
    const double time = timed.chosen(node);
    REQUIRE((time >= table.windows[node].low && time <= table.windows[node].high + 1e-7));
    if (!routes.is_end(node))
      REQUIRE(timed.chosen(routes.next(node)) >= legs.arrival_at(node, routes.next(node), time) - 1e-7);
  }
  for (const auto& [from, to, gap] : table.lags)
    REQUIRE((!routes.served(from) || !routes.served(to) || timed.chosen(to) >= timed.chosen(from) + gap - 1e-6));
}

}  // namespace

TEST_CASE("over legs that follow the clock, routes start when their span is least, and gaps are priced exactly") {
  const bool overtaking = GENERATE(false, true);
  for_each_trial(60, {{3, 1}, {5, 2}}, [&](Trial& trial) {
    Random& random = trial.random;
    const Shape shape = trial.shape;
    Timetable table = random_timetable(shape, random, Legs::metric);
    // With long stops, no detour saves time.
    for (double& service : table.service) service += 3;
    for (Timetable::Interval& window : table.windows) window.high += 20;
    const double limit = random.between(20, 50);
    for (int route = 0; route < shape.routes; ++route) {
      table.costs.push_back({{shape.end(route), shape.start(route), 0}, 1, true});
      table.lags.push_back({shape.end(route), shape.start(route), -limit});
    }
    const auto legs = std::make_shared<JammedLegs>(table, random, overtaking);
    table.leg_times = legs;
    TimedRoutes timed(shape, table);
    for (int step = 0; step < 25; ++step) {
      const int visit = random.below(shape.visits);
      const int route = random.below(shape.routes);
      const std::vector<double> prices =
          timed.routes().placed(visit) ? std::vector<double>() : timed.prices({visit}, route);
      for (int gap = 0; gap < std::ssize(prices); ++gap) {
        const double rise = timed.rise_of({{timed.routes().order(route)[gap], visit}});
        CAPTURE(prices[gap], rise);
        REQUIRE((prices[gap] == rise || std::abs(prices[gap] - rise) < 1e-6));
      }
      const Domain::Mark mark = timed.domain.mark();
      const bool holds = timed.toggle(visit, random, [](int) {});
      double total = 0;
      for (const int used : timed.routes().used_routes()) {
        const double span = least_whole_span(table, *legs, timed.routes().order(used));
        total += span <= limit ? span : infinity;
      }
      // A start between whole times may do better.
      REQUIRE((holds ? timed.cost() <= total + 1e-6 : total == infinity));
      if (!holds) timed.domain.undo(mark);
      check_times_by_clock(timed, table, *legs);
    }
  });
}

TEST_CASE("among lags and costs of stops, the chosen times obey legs that follow the clock") {
  for_each_trial(100, {{3, 1}, {5, 2}}, [&](Trial& trial) {
    Random& random = trial.random;
    Timetable table = random_timetable(trial.shape, random, Legs::metric);
    for (Timetable::Interval& window : table.windows) window.high += 20;
    add_lags(table, random);
    if (random.chance(0.7)) add_costs(table, random);
    const auto legs = std::make_shared<JammedLegs>(table, random, random.chance(0.3));
    table.leg_times = legs;
    TimedRoutes timed(trial.shape, table);
    for (int step = 0; step < 25; ++step) {
      const Domain::Mark mark = timed.domain.mark();
      if (!timed.toggle(random.below(trial.shape.visits), random, [](int) {})) timed.domain.undo(mark);
      check_times_by_clock(timed, table, *legs);
    }
  });
}

}  // namespace seqcp::test
