// The model `fleet` against brute force, with a checker written from its description.

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <random>

#include "cp/solver/solve.hpp"
#include "models/load.hpp"
#include "tests/cp/data/fixture.hpp"

namespace seqcp::test {
namespace {

constexpr double never = std::numeric_limits<double>::infinity();

struct Stop {
  double x, y, open, close, service, deliver, collect, deliver_2;
  bool skilled;
  double priority;
};
struct Van {
  int start;
  bool returns, skilled;
  double capacity, capacity_2, speed, shift_start, shift_end, max_distance, max_stops, fixed_cost, distance_cost;
};
/// Lost priority, then cost.
using Cost = std::pair<double, double>;
using TwoRoutes = std::array<std::vector<int>, 2>;

/// Stops 0 and 1 are depots, 2 to 4 are customers, and the shipment goes from 5 to 6.
struct Day {
  std::vector<Stop> stops;
  std::vector<Van> vans;
  double amount = 0;
  double priority = never;

  explicit Day(unsigned seed) {
    std::mt19937 random(seed);
    const auto draw = [&](int low, int high) {
      return static_cast<double>(low + static_cast<int>(random() % (high - low + 1)));
    };
    const auto rarely = [&](double value) { return random() % 3 == 0 ? value : never; };
    for (int i = 0; i < 7; ++i) {
      Stop stop{draw(0, 20), draw(0, 20), 0, never, draw(0, 3), 0, 0, 0, false, never};
      if (i >= 2) stop.open = draw(0, 30), stop.close = rarely(stop.open + draw(10, 40));
      if (i >= 2 && i < 5) {
        stop.deliver = draw(0, 4), stop.collect = draw(0, 4), stop.deliver_2 = draw(0, 2);
        stop.skilled = random() % 4 == 0, stop.priority = rarely(draw(1, 3));
      }
      stops.push_back(stop);
    }
    for (int i = 0; i < 2; ++i) {
      vans.push_back({static_cast<int>(random() % 2), random() % 3 != 0, i == 0, draw(4, 8), rarely(3), 30 * draw(1, 3),
                      draw(0, 10), rarely(draw(60, 120)), rarely(draw(40, 70)), rarely(3), 10 * draw(0, 2),
                      draw(1, 2)});
    }
    amount = draw(1, 4);
    priority = rarely(2);
  }

  Data data() const {
    std::string rows = "id,depot,x,y,open,close,service,deliver,collect,deliver_2,skills,priority\n";
    for (int i = 0; const Stop& s : stops) {
      rows += fmt::format("{},{},{},{},{},{},{},{},{},{},{},{}\n", i, i < 2, s.x, s.y, s.open, s.close, s.service,
                          s.deliver, s.collect, s.deliver_2, s.skilled ? "cold" : "", s.priority);
      ++i;
    }
    std::string fleet =
        "start,returns,skills,capacity,capacity_2,speed,shift_start,shift_end,max_distance,max_stops,fixed_cost,"
        "distance_cost\n";
    for (const Van& v : vans) {
      fleet += fmt::format("{},{},{},{},{},{},{},{},{},{},{},{}\n", v.start, v.returns, v.skilled ? "cold" : "",
                           v.capacity, v.capacity_2, v.speed, v.shift_start, v.shift_end, v.max_distance, v.max_stops,
                           v.fixed_cost, v.distance_cost);
    }
    return csv_data({{"stops", rows},
                     {"vehicles", fleet},
                     {"shipments", fmt::format("pickup,drop,amount,priority\n5,6,{},{}", amount, priority)}});
  }

  double route_cost(const Van& van, std::vector<int> route) const {
    if (route.empty()) return 0;
    const auto pickup = std::ranges::find(route, 5);
    const auto drop = std::ranges::find(route, 6);
    if (drop < pickup || (pickup == route.end()) != (drop == route.end()) ||
        static_cast<double>(route.size()) > van.max_stops)
      return never;
    double load = 0;
    double load_2 = 0;
    for (const int stop : route) load += stops[stop].deliver, load_2 += stops[stop].deliver_2;
    if (load > van.capacity || load_2 > van.capacity_2) return never;
    if (van.returns) route.push_back(van.start);
    const Stop* last = &stops[van.start];
    double time = van.shift_start + last->service;
    double distance = 0;
    for (const int index : route) {
      const Stop& stop = stops[index];
      const double leg = std::hypot(stop.x - last->x, stop.y - last->y);
      distance += leg;
      time = std::max(stop.open, time + 60 * leg / van.speed);
      load += stop.collect - stop.deliver + (index == 5 ? amount : index == 6 ? -amount : 0);
      if (time > stop.close + 1e-9 || load > van.capacity || (stop.skilled && !van.skilled)) return never;
      time += index == van.start ? 0 : stop.service;
      last = &stop;
    }
    return time > van.shift_end + 1e-9 || distance > van.max_distance + 1e-9
               ? never
               : van.fixed_cost + van.distance_cost * distance;
  }

  Cost cost(const TwoRoutes& routes) const {
    Cost total{0, route_cost(vans[0], routes[0]) + route_cost(vans[1], routes[1])};
    for (int stop = 2; stop <= 5; ++stop) {
      if (std::ranges::count(routes[0], stop) + std::ranges::count(routes[1], stop) == 0)
        total.first += stop == 5 ? priority : stops[stop].priority;
    }
    return std::isinf(total.first + total.second) ? Cost{never, never} : total;
  }

  Cost best(TwoRoutes& routes, int stop = 2) const {
    if (stop == 7) return cost(routes);
    Cost least = best(routes, stop + 1);
    for (std::vector<int>& route : routes) {
      for (int gap = 0; gap <= std::ssize(route); ++gap) {
        route.insert(route.begin() + gap, stop);
        least = std::min(least, best(routes, stop + 1));
        route.erase(route.begin() + gap);
      }
    }
    return least;
  }
};

TEST_CASE("fleet agrees with brute force") {
  const auto program = load_model("fleet").check();
  int feasible = 0;
  for (unsigned seed = 1; seed <= 40; ++seed) {
    CAPTURE(seed);
    const Day day(seed);
    TwoRoutes routes;
    const Cost best = day.best(routes);
    const Instance instance = instantiate(program, day.data());
    SolveOptions options;
    options.exact = true;
    const Result result = solve(instance, options);
    REQUIRE(result.status == (best.first == never ? Status::infeasible : Status::optimal));
    if (best.first == never) continue;
    ++feasible;
    for (const int van : {0, 1}) {
      for (const int visit : result.plan->routes[0][van]) routes[van].push_back(instance.tables[0].row_of(visit));
    }
    CHECK(day.cost(routes).first == best.first);
    CHECK(day.cost(routes).second == Approx(best.second));
    CHECK(result.evaluation.objective == Approx(best.second));
    for (const Statistics::Rule& rule : result.statistics.rules) {
      CAPTURE(rule.name);
      CHECK(rule.level == "route");
    }
  }
  CHECK(feasible >= 15);
  CHECK(feasible < 40);
}

TEST_CASE("a rule may read a load that is aboard from the start") {
  Model model = load_model("fleet");
  model.add("minimize haul: sum(load(a) * travel[a, b] for v in vehicles, (a, b) in legs(route[v]))");
  const Data data =
      csv_data({{"stops", "id,x,y,deliver\ndepot,0,0,\nlight,-1,0,1\nheavy,2,0,10\n"}, {"vehicles", "id\nvan"}});
  SolveOptions options;
  options.exact = true;
  const Result result = solve(instantiate(model.check(), data), options);
  CHECK(result.status == Status::optimal);
  CHECK(result.evaluation.objective == Approx(6 + 11 * 2 + 1 * 3));
}

TEST_CASE("on the globe, the search's legs are the evaluator's, also where they are not stored") {
  std::mt19937 random(1);
  const double spread = GENERATE(0.002, 0.5);
  std::string stops = "lat,lon,deliver\n60,179.9,\n";
  for (int stop = 0; stop < 450; ++stop)
    stops += fmt::format("{},{},1\n", 60 - spread * (random() % 200),
                         std::remainder(179.8 + spread * (random() % 200), 360));
  SolveOptions options;
  options.moves = 200;
  const Instance instance =
      instantiate(load_model("fleet").check(), csv_data({{"stops", stops}, {"vehicles", "capacity\n200\n200\n200"}}));
  CHECK(solve(instance, options).status == Status::feasible);
}

}  // namespace
}  // namespace seqcp::test
