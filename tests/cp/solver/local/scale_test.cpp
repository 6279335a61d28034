// Many stops, many idle vehicles, and several threads.

#include <fmt/format.h>

#include <cmath>
#include <numbers>

#include "tests/catch.hpp"
#include "tests/cp/solver/scenario.hpp"

namespace seqcp::test {
namespace {

constexpr double radius = 1000;

/// The depot is stop 0. The rows go round in strides, so that their order is no help.
Data ring_data(int stops, const std::string& vehicles) {
  std::string rows = "id,x,y,service\n";
  for (int stop = 0; stop < stops; ++stop) {
    const double angle = 2 * std::numbers::pi * (stop * 37 % stops) / stops;
    rows += fmt::format("{},{},{},{}\n", stop, radius * std::cos(angle), radius * std::sin(angle), stop == 0 ? 0 : 1);
  }
  return csv_data({{"stops", rows}, {"vehicles", vehicles}});
}

double ring_leg(int stops) { return 2 * radius * std::sin(std::numbers::pi / stops); }

const std::string tours = R"(table stops(x: real, y: real, service: real)
table vehicles(start: stops, end: stops = none)
matrix travel[stops, stops] = euclidean(stops.x, stops.y)
var route[v in vehicles]: sequence of stops from v.start to v.end
rule served: partition(route)
minimize distance: sum(length(route[v], travel) for v in vehicles)
)";

Result solve_with(const Instance& instance, int threads, std::int64_t moves) {
  SolveOptions options;
  options.threads = threads;
  options.moves = moves;
  return solve(instance, options);
}

}  // namespace

TEST_CASE("a long route on legs that are not stored goes round the ring") {
  const bool returns = GENERATE(true, false);
  const Result result = solve_briefly(bound(tours, ring_data(500, returns ? "start,end\n0,0\n" : "start\n0\n")));
  REQUIRE(result.solved());
  CHECK(result.evaluation.objective == Approx((returns ? 500 : 499) * ring_leg(500)));
}

TEST_CASE("limits on time and length hold on legs that are not stored, with the fewest of many vehicles") {
  // One way round the ring, with service, is 6,770. So one vehicle is too few, and two go half the way each.
  const std::string limit =
      GENERATE("rule far[v in vehicles]: length(route[v], travel) + sum(s.service for s in route[v]) <= 6500\n",
               "var time[s in stops]: time in 0..6500\n"
               "rule timing[v in vehicles]: transition_times(route[v], time, stops.service, travel)\n");
  std::string vehicles = "start\n";
  for (int vehicle = 0; vehicle < 100; ++vehicle) vehicles += "0\n";
  const std::string fleet = "minimize fleet priority 1: count(used(route[v]) for v in vehicles)\n";
  const Result result = solve_briefly(bound(tours + limit + fleet, ring_data(500, vehicles)), 20000);
  REQUIRE(result.solved());
  CHECK(result.evaluation.costs.front() == 2);
  CHECK(result.evaluation.costs.back() == Approx(499 * ring_leg(500)).epsilon(0.01));
}

TEST_CASE("threads share out the moves, and the plan is the best of theirs") {
  const int threads = GENERATE(2, 5);
  const Result result = solve_with(bound(tours, ring_data(100, "start,end\n0,0\n")), threads, 12001);
  REQUIRE(result.solved());
  CHECK(result.statistics.moves == 12001);
  CHECK(result.evaluation.objective == Approx(100 * ring_leg(100)));
}

TEST_CASE("a proof ends the other threads, and more threads than moves do no harm") {
  SolveOptions options;
  options.threads = 3;
  options.time_limit = 1e6;
  const Result proved = solve(darp_with(""), options);
  CHECK(proved.status == Status::optimal);
  CHECK(proved.evaluation.objective == Approx(80));
  CHECK(solve_with(darp_with(""), 8, 3).solved());
}

}  // namespace seqcp::test
