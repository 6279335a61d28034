#include "tests/support/random_data.hpp"

#include <cstdlib>

namespace seqcp::test {

namespace {

constexpr int horizon = 24;

double whole(Random& random, int low, int high) { return random.between(low, high); }

Timetable::Interval random_window(Random& random) {
  if (random.chance(0.4)) return {0, horizon};
  const double low = whole(random, 0, horizon / 2);
  return {low, low + whole(random, 0, horizon / 2)};
}

}  // namespace

Legs random_legs(Random& random) { return static_cast<Legs>(random.below(3)); }

Matrix random_matrix(Shape shape, Random& random, Legs legs) {
  std::vector<int> x(shape.nodes());
  std::vector<int> y(shape.nodes());
  for (int node = 0; node < shape.nodes(); ++node) {
    x[node] = random.below(4);
    y[node] = random.below(4);
  }
  return {shape.nodes(), [&](int from, int to) -> double {
            if (legs == Legs::metric) return std::abs(x[from] - x[to]) + std::abs(y[from] - y[to]);
            if (legs == Legs::forbidding && random.chance(0.2)) return infinity;
            return random.chance(0.3) ? whole(random, 6, 14) : whole(random, 0, 3);
          }};
}

std::vector<Assignment::Choices> random_choices(Shape shape, Random& random) {
  std::vector<Assignment::Choices> visits(shape.visits);
  for (Assignment::Choices& choices : visits) {
    choices.left_out = random.chance(0.3) ? infinity : whole(random, -2, 12);
    if (random.chance(0.3)) continue;
    for (int route = 0; route < shape.routes; ++route) {
      choices.on_route.push_back(random.chance(0.15) ? infinity : whole(random, -4, 6));
    }
  }
  return visits;
}

std::vector<Length::Route> random_measures(Shape shape, Random& random, Legs legs) {
  std::vector<Length::Route> measures(shape.routes);
  for (Length::Route& measure : measures) {
    if (random.chance(0.1)) continue;
    measure.legs = random_matrix(shape, random, legs);
    measure.weight = whole(random, 0, 3);
    measure.opening = random.chance(0.5) ? whole(random, 1, 9) : 0;
    measure.limit = random.chance(0.5) ? whole(random, 6, 20) : infinity;
  }
  return measures;
}

Timetable random_timetable(Shape shape, Random& random, Legs legs) {
  Timetable table;
  table.travel.assign(shape.routes, random_matrix(shape, random, legs));
  for (int node = 0; node < shape.nodes(); ++node) {
    table.service.push_back(whole(random, 0, 2));
    const bool open = node >= shape.visits && random.chance(0.7);
    table.windows.push_back(open ? Timetable::Interval{0, horizon} : random_window(random));
  }
  return table;
}

void add_further_points(Timetable& table, Random& random) {
  for (int count = random.between(1, 2); count > 0; --count) table.windows.push_back(random_window(random));
}

void add_lags(Timetable& table, Random& random) {
  for (int count = random.between(1, 4); count > 0; --count) {
    const int from = random.below(table.windows.size());
    const int to = random.below(table.windows.size());
    table.lags.push_back({from, to, whole(random, -10, from == to ? 1 : 5)});
    if (random.chance(0.3)) table.lags.push_back({to, from, -table.lags.back().gap - whole(random, 0, 3)});
  }
}

void add_holes(Timetable& table, Random& random) {
  table.holes.resize(table.windows.size());
  for (std::vector<Timetable::Interval>& holes : table.holes) {
    double time = -1;
    for (int count = random.below(3); count > 0; --count) {
      const double low = time + whole(random, 0, 7);
      time = low + whole(random, 2, 5);
      holes.push_back({low, time});
    }
  }
}

void add_costs(Timetable& table, Random& random) {
  // Few points have costs, as the definition tries all their times.
  const std::vector<int> points{Timetable::origin, random.below(table.windows.size()),
                                random.below(table.windows.size())};
  for (int count = random.between(1, 4); count > 0; --count) {
    const int from = random.pick(points);
    const int to = random.pick(points);
    if (from == to) continue;
    const int middle = from == Timetable::origin ? horizon / 2 : to == Timetable::origin ? -horizon / 2 : 0;
    table.costs.push_back({{from, to, middle + whole(random, -6, 6)}, whole(random, 1, 3), random.chance(0.3)});
  }
}

}  // namespace seqcp::test
