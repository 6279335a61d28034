#include "tests/propagators/timing/timed_routes.hpp"

namespace seqcp::test {

namespace {

const std::vector<Shape> span_shapes{{4, 1}, {5, 2}, {6, 2}};

void add_spans(Timetable& table, Shape shape, Random& random) {
  for (int route = 0; route < shape.routes; ++route) {
    const int start = shape.start(route);
    const int end = shape.end(route);
    if (random.chance(0.6)) table.lags.push_back({end, start, -1.0 * random.between(6, 20)});
    for (int count = random.between(route == 0 ? 1 : 0, 2); count > 0; --count) {
      const bool linear = random.chance(0.4);
      const Lag lag{end, random.chance(0.7) ? start : Timetable::origin, linear ? 0 : -1.0 * random.between(3, 16)};
      table.costs.push_back({lag, 1.0 * random.between(1, 3), linear});
    }
  }
}

/// The plain table that says the same as the revisions.
Timetable as_revised(Timetable table, const TimedRoutes& timed) {
  if (!table.revisable) return table;
  const RouteState& state = timed.domain.state();
  const Timing::Revisions at = timed.timing->revisions();
  for (Matrix& travel : table.travel)
    travel = Matrix(travel.nodes(), [&](int from, int to) { return travel(from, to) + state[at.delays + to]; });
  for (int node = 0; node < timed.routes().nodes(); ++node) {
    auto& [low, high] = table.windows[node];
    low = std::max(low, state[at.opens + node]);
    high = std::min(high, state[at.closes + node]);
  }
  return table;
}

void revise(TimedRoutes& timed, int node, double delay, Timing::Interval window) {
  const Timing::Revisions at = timed.timing->revisions();
  timed.domain.state().set(at.delays + node, delay);
  timed.domain.state().set(at.opens + node, window.low);
  timed.domain.state().set(at.closes + node, window.high);
}

void revise_at_random(TimedRoutes& timed, int route, Random& random) {
  for (int node = 0; node < timed.routes().nodes(); ++node) {
    if (!timed.routes().served(node)) {
      revise(timed, node, 0, {-infinity, infinity});
    } else if (timed.routes().route_of(node) == route && random.chance(0.25)) {
      revise(
          timed, node, random.below(3),
          {random.chance(0.3) ? random.below(12) : -infinity, random.chance(0.3) ? random.between(8, 25) : infinity});
    }
  }
}

/// Changes the routes at random, compares each state with the definition, and calls `check` on those that hold.
void wander(Trial& trial, const Timetable& table, const std::function<void(TimedRoutes&)>& check) {
  TimedRoutes timed(trial.shape, table);
  for (int step = 0; step < 40; ++step) {
    const Domain::Mark mark = timed.domain.mark();
    const bool holds = timed.toggle(trial.random.below(trial.shape.visits), trial.random, [&](int route) {
      if (table.revisable) revise_at_random(timed, route, trial.random);
    });
    const Verdict verdict = judge(routing_of(timed.routes()), as_revised(table, timed));
    REQUIRE(holds == verdict.holds);
    if (!holds) {
      timed.domain.undo(mark);
      continue;
    }
    REQUIRE(timed.cost() == verdict.cost);
    const RouteState& state = timed.domain.state();
    for (int node = 0; node < trial.shape.nodes(); ++node) {
      if (!timed.routes().served(node)) continue;
      REQUIRE(state[timed.timing->earliest_address() + node] == verdict.values[node].first);
      REQUIRE(state[timed.timing->latest_address() + node] == verdict.values[node].second);
    }
    Timetable pinned = as_revised(table, timed);
    for (int node = 0; node < trial.shape.nodes(); ++node) {
      auto& [low, high] = pinned.windows[node];
      low = std::max(low, timed.chosen(node));
      high = std::min(high, timed.chosen(node));
    }
    const Verdict as_chosen = judge(routing_of(timed.routes()), pinned);
    REQUIRE((as_chosen.holds && as_chosen.cost == verdict.cost));
    check(timed);
  }
}

void check_pair_prices(TimedRoutes& timed, int first, int second, int route) {
  const std::vector<int> order(timed.routes().order(route).begin(), timed.routes().order(route).end());
  const std::vector<double> lead = timed.prices({first, second, true}, route);
  const std::vector<double> follow = timed.prices({second, first, false}, route);
  const int last = timed.routes().size(route);
  for (int gap = 0; gap <= last; ++gap) {
    std::vector<double> prices(last + 1, infinity);
    PairScan scan{first, second, gap, order[gap + 1], {route, gap, last, prices.data()}};
    for (int other = gap; other <= last; ++other)
      prices[other] = lead[gap] + (other == gap && follow[other] < infinity ? 0 : follow[other]);
    const std::vector<double> bounds = prices;
    if (lead[gap] < infinity) timed.timing->screen_pair(timed.domain, scan);
    for (int other = gap; other <= last; ++other) {
      const double rise = timed.rise_of({{order[other], second}, {order[gap], first}});
      REQUIRE(std::max(bounds[other], follow[other]) <= rise + 1e-6);
      const double price = other <= scan.stretch.last ? prices[other] : infinity;
      REQUIRE((price == rise || std::abs(price - rise) < 1e-6));
    }
  }
}

}  // namespace

TEST_CASE("limits and costs of spans are followed and priced exactly") {
  const bool revisable = GENERATE(false, true);
  for_each_trial(45, span_shapes, [&](Trial& trial) {
    Timetable table = random_timetable(trial.shape, trial.random, Legs::metric);
    add_spans(table, trial.shape, trial.random);
    table.revisable = revisable;
    wander(trial, table, [&](TimedRoutes& timed) {
      REQUIRE(!timed.network.structure(timed.domain.state()).unpriced_costs);
      const std::vector<int> visits = trial.some_visits(2);
      const int route = trial.random.below(trial.shape.routes);
      if (timed.routes().placed(visits[0])) return;
      const std::vector<double> prices = timed.prices({visits[0]}, route);
      for (int gap = 0; gap < std::ssize(prices); ++gap) {
        const int after = timed.routes().order(route)[gap];
        const double rise = timed.rise_of({{after, visits[0]}});
        REQUIRE((prices[gap] == rise || std::abs(prices[gap] - rise) < 1e-6));
        REQUIRE(timed.timing->price_of_gap(timed.domain, after, visits[0]) == prices[gap]);
      }
      if (!timed.routes().placed(visits[1])) check_pair_prices(timed, visits[0], visits[1], route);
    });
  });
}

TEST_CASE("revisions are obeyed among lags and holes") {
  for_each_trial(90, span_shapes, [](Trial& trial) {
    Timetable table = random_timetable(trial.shape, trial.random, Legs::metric);
    if (trial.random.chance(0.7)) add_lags(table, trial.random);
    if (trial.random.chance(0.4)) add_holes(table, trial.random);
    table.revisable = true;
    wander(trial, table, [](TimedRoutes&) {});
  });
}

TEST_CASE("joining a revised prefix to the rest of its route foretells the update") {
  for_each_trial(60, span_shapes, [](Trial& trial) {
    Random& random = trial.random;
    Timetable table = random_timetable(trial.shape, random, Legs::metric);
    add_spans(table, trial.shape, random);
    table.revisable = true;
    wander(trial, table, [&](TimedRoutes& timed) {
      const Timing& timing = *timed.timing;
      const int visit = random.below(trial.shape.visits);
      if (timed.routes().placed(visit)) return;
      const int route = random.below(trial.shape.routes);
      const int after = timed.random_gap(random, route);
      const int next = timed.routes().next(after);
      const double delay = random.below(3);
      const Timing::Interval window{1.0 * random.below(10), infinity};
      const Timing::Interval open{-infinity, infinity};
      Timing::Prefix prefix = timing.prefix_at(timed.domain, after);
      const bool anew = timed.routes().is_start(after);
      const bool in_time = (!anew || timing.begin(prefix, route, open)) &&
                           timing.extend(prefix, route, after, visit, delay, window) &&
                           timing.extend(prefix, route, visit, next, 0, open);
      const auto span = in_time ? timing.join(timed.domain, prefix, next) : std::nullopt;

      const Domain::Mark mark = timed.domain.mark();
      const double before = timed.cost();
      REQUIRE(timed.domain.insert(after, visit));
      revise(timed, visit, delay, window);
      revise(timed, next, 0, open);
      if (anew) revise(timed, after, 0, open);
      REQUIRE(timed.network.update(timed.domain, {{&visit, 1}, {}, {&route, 1}, false, false, mark.state}) ==
              span.has_value());
      if (span) {
        REQUIRE(span->price == timed.cost() - before);
        REQUIRE(span->start == timed.chosen(trial.shape.start(route)));
        REQUIRE(span->end == timed.chosen(trial.shape.end(route)));
      }
      timed.domain.undo(mark);
    });
  });
}

}  // namespace seqcp::test
