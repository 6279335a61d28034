#include "tests/propagators/timing/timed_routes.hpp"

namespace seqcp::test {

namespace {

/// Wishes for hours, prices of lateness or earliness alone, and paid spans.
void add_stop_costs(Timetable& table, Shape shape, Random& random) {
  constexpr int origin = Timetable::origin;
  const bool waiting_pays = random.chance(0.8);
  const auto weight = [&] { return 0.1 * random.between(1, 30); };
  for (int node = 0; node < shape.nodes(); ++node) {
    const double wish = random.below(25);
    if (waiting_pays && random.chance(0.5)) table.costs.push_back({{origin, node, wish}, weight()});
    if (node == 0 || random.chance(0.5))
      table.costs.push_back({{node, origin, -wish - random.between(-2, 12)}, weight()});
    if (random.chance(0.05)) table.costs.push_back({{node, origin, 0}, weight(), true});
    if (waiting_pays && random.chance(0.05)) table.costs.push_back({{origin, node, 100}, weight(), true});
  }
  for (int route = 0; route < shape.routes; ++route) {
    if (waiting_pays && random.chance(0.4))
      table.costs.push_back({{shape.end(route), shape.start(route), 0}, weight(), true});
  }
}

/// By the flow, which the sound filter runs on fixed routes.
double cost_by_flow(Shape shape, const Timetable& table, const Routes& routes) {
  Domain domain(shape.visits, shape.routes);
  Network network(domain.state());
  network.add(domain.state(), std::make_shared<Timing>(domain.state(), domain.routes(), table));
  for (int route = 0; route < shape.routes; ++route) {
    for (int gap = 0; gap < routes.size(route); ++gap)
      REQUIRE(domain.insert(routes.order(route)[gap], routes.order(route)[gap + 1]));
  }
  for (int visit = 0; visit < shape.visits; ++visit) REQUIRE((routes.placed(visit) || domain.exclude(visit)));
  return domain.settle() && network.filter(domain) ? domain.state()[address::cost] : infinity;
}

void check_chosen_times(const TimedRoutes& timed, const Timetable& table) {
  const Routes& routes = timed.routes();
  const auto counts = [&](int point) { return point == Timetable::origin || routes.served(point); };
  const auto miss = [&](const Lag& lag) {
    const auto time = [&](int point) { return point == Timetable::origin ? 0 : timed.chosen(point); };
    return time(lag.from) + lag.gap - time(lag.to);
  };
  for (int node = 0; node < routes.nodes(); ++node) {
    if (!routes.served(node)) continue;
    REQUIRE((timed.chosen(node) >= table.windows[node].low && timed.chosen(node) <= table.windows[node].high + 1e-7));
    if (routes.is_end(node)) continue;
    const int next = routes.next(node);
    REQUIRE(miss({node, next, table.service[node] + table.travel[0](node, next)}) < 1e-7);
  }
  for (const Lag& lag : table.lags) REQUIRE((!counts(lag.from) || !counts(lag.to) || miss(lag) < 1e-7));
  double cost = 0;
  for (const auto& [lag, weight, linear, level] : table.costs) {
    if (counts(lag.from) && counts(lag.to)) cost += weight * (linear ? miss(lag) : std::max(0.0, miss(lag)));
  }
  REQUIRE(std::abs(cost - timed.cost()) < 1e-6);
}

}  // namespace

TEST_CASE("costs of single stops are those of the flow, and prices are exact without lags") {
  const bool with_lags = GENERATE(false, true);
  for_each_trial(150, {{4, 1}, {5, 2}, {7, 2}}, [&](Trial& trial) {
    Random& random = trial.random;
    const Shape shape = trial.shape;
    Timetable table = random_timetable(shape, random, Legs::metric);
    for (Timetable::Interval& window : table.windows) window.high += random.chance(0.5) ? 20 : 0;
    add_stop_costs(table, shape, random);
    if (with_lags && random.chance(0.5)) add_lags(table, random);
    for (int route = 0; with_lags && route < shape.routes; ++route) {
      const Lag span{shape.end(route), shape.start(route), -1.0 * random.between(8, 25)};
      if (random.chance(0.6)) table.lags.push_back(span);
      if (random.chance(0.2)) table.costs.push_back({{span.from, span.to, span.gap + 4}, 1});
    }
    TimedRoutes timed(shape, table);
    for (int step = 0; step < 30; ++step) {
      const int visit = random.below(shape.visits);
      const int route = random.below(shape.routes);
      const std::vector<double> prices =
          timed.routes().placed(visit) ? std::vector<double>() : timed.prices({visit}, route);
      for (int gap = 0; gap < std::ssize(prices); ++gap) {
        const double rise = timed.rise_of({{timed.routes().order(route)[gap], visit}});
        REQUIRE(prices[gap] <= rise + 1e-6);
        if (!with_lags && rise < infinity) REQUIRE(prices[gap] >= rise - 1e-6);
      }
      const Domain::Mark mark = timed.domain.mark();
      if (!timed.toggle(visit, random, [](int) {})) timed.domain.undo(mark);
      REQUIRE(std::abs(timed.cost() - cost_by_flow(shape, table, timed.routes())) < 1e-6);
      check_chosen_times(timed, table);
    }
  });
}

}  // namespace seqcp::test
