// Rules on cases too large to prove, which local search must handle by itself.

#include <fmt/format.h>

#include "tests/catch.hpp"
#include "tests/cp/solver/scenario.hpp"

namespace seqcp::test {
namespace {

const std::string deliveries = R"(table stops(x: real, y: real, twin: stops = none)
table vehicles(depot: stops)
matrix travel[stops, stops] = euclidean(stops.x, stops.y)
var route[v in vehicles]: sequence of stops from v.depot to v.depot
var time[s in stops]: time in 0..2000
rule timing[v in vehicles]: transition_times(route[v], time, 1, travel)
minimize distance: sum(length(route[v], travel) for v in vehicles)
)";

/// Four roads from a depot, each with ten stops one apart. A stop's twin lies 50 further out.
Data star_data(bool with_twins) {
  std::string stops = "id,x,y,twin\ndepot,0,0,\n";
  for (const auto& [east, north] : {std::pair(1, 0), std::pair(0, 1), std::pair(-1, 0), std::pair(0, -1)}) {
    for (int step = 1; step <= 10; ++step) {
      const std::string id = fmt::format("s{}_{}", east * step, north * step);
      stops += fmt::format("{},{},{},{}\n", id, east * step, north * step, with_twins ? id + "far" : "");
      if (with_twins) stops += fmt::format("{}far,{},{},\n", id, east * (step + 50), north * (step + 50));
    }
  }
  return csv_data({{"stops", stops}, {"vehicles", "depot\ndepot\ndepot\ndepot\ndepot\n"}});
}

const std::string a_road_each = "rule served: partition(route)\nrule full[v in vehicles]: size(route[v]) <= 10\n";

TEST_CASE("vehicles queue for one dock without driving further") {
  const std::string dock = GENERATE(
      "rule dock: cumulative([time[route[v].start] for v in vehicles], [20 for v in vehicles], [1 for v in vehicles], "
      "1)",
      "rule dock[v in vehicles, w in vehicles where v < w]: abs(time[route[v].start] - time[route[w].start]) >= 20");
  const Instance instance = bound(deliveries + a_road_each + dock, star_data(false));
  const Result result = solve_briefly(instance, 1000);
  REQUIRE(result.solved());
  CHECK(result.evaluation.objective == Approx(80));

  const Plan completed = complete(instance, plan_with_routes(instance, result.plan->routes[0]));
  CHECK(evaluate(instance, completed).holds());
}

TEST_CASE("of two addresses, the nearer is served") {
  const std::string either = "rule either[s in stops where s.twin != none]: served(s) != served(s.twin)";
  const Result result = solve_briefly(bound(deliveries + either, star_data(true)), 1000);
  REQUIRE(result.solved());
  CHECK(result.evaluation.objective <= 80);
  CHECK(result.omissions.empty());
  CHECK(result.statistics.rules[1].level == "route");
}

TEST_CASE("a choice of windows does not force an optional visit") {
  const std::string windows = "rule hours[s in stops]: any(100 * k <= time[s] <= 100 * k + 10 for k in 1..2)";
  const Result result = solve_briefly(bound(deliveries + windows, star_data(false)), 100);
  REQUIRE(result.solved());
  CHECK(result.evaluation.objective == 0);
}

TEST_CASE("vehicles come first, at any distance") {
  const std::string fleet = R"(rule served: partition(route)
rule full[v in vehicles]: size(route[v]) <= 14
minimize fleet priority 1: count(used(route[v]) for v in vehicles))";
  const Result result = solve_briefly(bound(deliveries + fleet, star_data(false)), 3000);
  REQUIRE(result.solved());
  CHECK(result.evaluation.costs[0] == 3);
}

TEST_CASE("variables that must change together are searched without a sequence") {
  const Instance instance = bound(R"(var takes[job in 1..30, worker in 1..10]: bool
rule one[job in 1..30]: sum(takes[job, worker] for worker in 1..10) == 1
minimize effort: sum(takes[job, worker] * (1 + (job + worker) % 10) for job in 1..30, worker in 1..10))");
  const Result result = solve_briefly(instance, 3000);
  REQUIRE(result.solved());
  CHECK(result.evaluation.objective == 30);
}

TEST_CASE("a request that no vehicle may take is left out under that rule's name") {
  const Instance instance = darp_with(R"(rule never[r in requests where r.id == "B"]: vehicle(r.pickup).seats > 2
rule brief[v in vehicles]: time[route[v].end] <= 80)",
                                      road_data(2));
  const Result result = solve_briefly(instance);
  REQUIRE(result.omissions.size() == 1);
  REQUIRE(result.omissions[0].reasons.size() == 2);
  for (const Omission::Reason& reason : result.omissions[0].reasons) CHECK(reason.rule == "never");
}

}  // namespace
}  // namespace seqcp::test
