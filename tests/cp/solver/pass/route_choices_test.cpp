#include <fmt/format.h>

#include "tests/catch.hpp"
#include "tests/cp/solver/scenario.hpp"

namespace seqcp::test {
namespace {

/// Stop n lies 10 n from the depot along a road, and has a demand of 1. There are too many for a proof to help.
Instance road_with(const std::string& statements, int stops, int vehicles = 1, const std::string& plain = "vrptw") {
  std::string rows = "id,x,y,demand\n0,0,0,0\n";
  for (int stop = 1; stop <= stops; ++stop) rows += fmt::format("{},{},0,1\n", stop, 10 * stop);
  std::string fleet = "depot,capacity\n";
  for (int vehicle = 0; vehicle < vehicles; ++vehicle) fleet += "0,1000\n";
  Model model = load_model(plain);
  model.add(statements);
  return instantiate(model.check(), csv_data({{"stops", rows}, {"vehicles", fleet}}));
}

bool has_no_formula(const Result& result) {
  return std::ranges::count(result.statistics.rules, "formula", &Statistics::Rule::level) == 0;
}

constexpr const char* reloads = R"(
optional visits refill[v in vehicles, k in 1..{}] of v.depot
quantity sold along route[v] from 0 step (a, b): if b in refill then 0 else sold[a] + b.demand
rule sales[s in stops]: sold[s] <= 10)";

TEST_CASE("reloads come with the stops that need them, however many are spare") {
  for (const int copies : {6, 300}) {
    const Result result = solve_briefly(road_with(fmt::format(fmt::runtime(reloads), copies), 70), 4000);
    REQUIRE(result.solved());
    CHECK(has_no_formula(result));
    // At best there are seven full trips, each to its farthest stop and back.
    CHECK(result.evaluation.objective <= 1.05 * 2 * 10 * (10 + 20 + 30 + 40 + 50 + 60 + 70));
    CHECK(result.plan->routes[0][0].size() <= 70 + 7);
  }
}

TEST_CASE("a first plan has the breaks that it needs, and a search no more than those") {
  const Instance instance = road_with(R"(
var rest[s in stops]: bool
quantity driven along route[v] from 0 step (a, b): (if rest[a] then 0 else driven[a]) + travel[a, b]
rule driving[v in vehicles, (a, b) in legs(route[v])]: driven[b] <= 500
rule resting[v in vehicles, (a, b) in legs(route[v])]: time[b] >= time[a] + travel[a, b] + 45 * rest[b]
minimize hours: sum(time[route[v].end] - time[route[v].start] for v in vehicles))",
                                      70);
  CHECK(solve_briefly(instance, 0).solved());
  const Result result = solve_briefly(instance, 3000);
  CHECK(has_no_formula(result));
  CHECK(result.evaluation.objective == Approx(2 * 1400 + 2 * 45));
}

TEST_CASE("directions that pay only together are all turned") {
  const Result result = solve_briefly(road_with(R"(
var turned[s in stops]: bool
replace minimize distance: sum(travel[a, b] + 100 * (turned[a] != turned[b]) + (not turned[b])
  for v in vehicles, (a, b) in legs(route[v])))",
                                                70, 1, "cvrp"),
                                      3000);
  CHECK(has_no_formula(result));
  CHECK(result.evaluation.objective == Approx(1400));
}

TEST_CASE("a trip waits at the depot until its goods are released") {
  const Result result = solve_briefly(road_with(fmt::format(fmt::runtime(reloads), 8) + R"(
quantity loaded along route[v] from time[route[v].start] step (a, b): if b in refill then time[b] else loaded[a]
rule released[s in stops where s.x > 600]: loaded[s] >= 5000
minimize finish priority 1: sum(time[route[v].end] for v in vehicles))",
                                                70),
                                      6000);
  CHECK(has_no_formula(result));
  CHECK(result.evaluation.costs[0] == Approx(5000 + 1400));
}

TEST_CASE("stops that rules lock in their places are never relaxed") {
  const Result result = solve_briefly(road_with(R"(
rule done[s in stops where s.x > 0 and s.x < 700]: position(s) == 70 - s.x / 10 and vehicle(s) == min(v for v in vehicles))",
                                                70, 2),
                                      500);
  REQUIRE(result.solved());
  CHECK(has_no_formula(result));
  CHECK(result.evaluation.objective == Approx(2 * 690 + 2 * 690));
  CHECK(result.statistics.relaxed_visits <= result.statistics.moves);
}

}  // namespace
}  // namespace seqcp::test
