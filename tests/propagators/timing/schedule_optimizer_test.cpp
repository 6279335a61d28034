#include "propagators/timing/schedule_optimizer.hpp"

#include <algorithm>

#include "tests/catch.hpp"
#include "tests/support/harness.hpp"

namespace seqcp::test {

namespace {

/// Point 0 is the origin.
struct Problem {
  std::vector<Range> windows{{0, 0}};
  std::vector<double> slopes{0};
  std::vector<Timetable::Cost> lags;

  double cost(const std::vector<double>& times) const {
    double total = 0;
    for (std::size_t point = 0; point < times.size(); ++point) {
      if (times[point] < windows[point].first || times[point] > windows[point].second) return infinity;
      total += slopes[point] * times[point];
    }
    for (const auto& [lag, weight, linear, level] : lags) {
      const double miss = times[lag.from] + lag.gap - times[lag.to];
      total += miss > 0 ? weight * miss : 0;
    }
    return total;
  }

  double least_cost(std::vector<double>& times) const {
    if (times.size() == windows.size()) return cost(times);
    double least = infinity;
    const auto [low, high] = windows[times.size()];
    for (int time = low; time <= high; ++time) {
      times.push_back(time);
      least = std::min(least, least_cost(times));
      times.pop_back();
    }
    return least;
  }
};

Problem random_problem(int points, Random& random) {
  Problem problem;
  for (int point = 1; point <= points; ++point) {
    const int low = random.below(6);
    problem.windows.emplace_back(low, low + random.below(6));
    problem.slopes.push_back(random.between(-3, 2));
  }
  for (int count = random.between(1, 8); count > 0; --count) {
    const int from = random.between(0, points);
    const int to = random.between(0, points);
    const int slack_free = problem.windows[to].first - problem.windows[from].first;
    const bool hard = random.chance(0.4);
    const double gap = slack_free + random.between(-3, hard ? 0 : 4);
    problem.lags.push_back({{from, to, gap}, hard ? infinity : random.between(1, 4)});
  }
  return problem;
}

}  // namespace

TEST_CASE("ScheduleOptimizer finds times as cheap as any") {
  ScheduleOptimizer optimizer;
  for_each_trial(400, {{1}, {2}, {3}, {4}, {5}}, [&](Trial& trial) {
    const int points = trial.shape.visits;
    const Problem problem = random_problem(points, trial.random);
    optimizer.clear();
    for (int point = 1; point <= points; ++point) {
      const auto [low, high] = problem.windows[point];
      optimizer.add_slope(optimizer.add_point(low, high), problem.slopes[point]);
    }
    for (const auto& [lag, weight, linear, level] : problem.lags) optimizer.add_lag(lag.from, lag.to, lag.gap, weight);
    REQUIRE(optimizer.solve());

    std::vector<double> times;
    const double least = problem.least_cost(times);
    for (int point = 0; point <= points; ++point) times.push_back(optimizer.time(point));
    REQUIRE(problem.cost(times) == least);
  });
}

TEST_CASE("ScheduleOptimizer says when waiting for ever would pay") {
  ScheduleOptimizer optimizer;
  optimizer.clear();
  const int first = optimizer.add_point(0, infinity);
  const int second = optimizer.add_point(5, infinity);
  optimizer.add_lag(first, second, 5, infinity);
  optimizer.add_slope(first, -2);
  const double slope = GENERATE(1, 3);
  optimizer.add_slope(second, slope);
  CHECK(optimizer.solve() == (slope > 2));
}

}  // namespace seqcp::test
