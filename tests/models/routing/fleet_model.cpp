#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>
#include <random>

#include "cp/solver/solve.hpp"
#include "models/load.hpp"
#include "tests/cp/data/fixture.hpp"
#include "tests/models/routing/fleet_statement.hpp"

namespace seqcp::test::fleet {
namespace {

struct Bounds {
  int parts = 1;
  int reloads = 0;
  int passes = 0;
};

/// Vertices and requests have their numbers as ids.
Instance instance_of(const Problem& problem, Bounds bounds, const std::string& more = "") {
  std::vector<std::string> sites(problem.vertices());
  for (int vertex = 0; vertex < problem.vertices(); ++vertex) sites[vertex] = fmt::format(R"({{"id": {}}})", vertex);
  std::vector<std::string> requests;
  for (const auto& [origin, destination, volume] : problem.requests) {
    const std::size_t id = requests.size();
    requests.push_back(
        fmt::format(R"({{"id": {}, "origin": {}, "destination": {}, "volume": {}}})", id, origin, destination, volume));
  }
  const std::vector vehicles(problem.vehicles, fmt::format(R"({{"depot": 0, "capacity": {}}})", problem.capacity));
  Data data = json_data(fmt::format(
      R"({{"sites": [{}], "requests": [{}], "vehicles": [{}], "travel": {}, "duration": {}}})", fmt::join(sites, ","),
      fmt::join(requests, ","), fmt::join(vehicles, ","), problem.costs, problem.durations));
  data.params["horizon"] = std::to_string(problem.horizon);
  data.params["parts"] = std::to_string(bounds.parts);
  data.params["reloads"] = std::to_string(bounds.reloads);
  data.params["passes"] = std::to_string(bounds.passes);
  Model model = load_model(SEQCP_SOURCE_DIR "/models/preemptive-pdp-fleet.seq");
  model.add(more);
  return instantiate(model.check(), data);
}

Flows flows_of(const Problem& problem, int parts, const Instance& instance, const Plan& plan) {
  const Table& sites = instance.tables[0];
  Flows flows;
  for (const std::vector<int>& route : plan.routes[0]) {
    if (route.empty()) continue;
    Node here{depot, 0};
    std::map<int, double> aboard;
    const auto wait_until = [&](int time) {
      for (; here.time < time; ++here.time) ++flows[{here, {here.vertex, here.time + 1}}].vehicles;
    };
    const auto drive_to = [&](int vertex) {
      const Node next{vertex, here.time + problem.durations[here.vertex][vertex]};
      Flow& flow = flows[{here, next}];
      ++flow.vehicles;
      for (const auto& [request, amount] : aboard) flow.goods[request] += amount;
      here = next;
    };
    for (const int visit : route) {
      if (sites.row_of(visit) != here.vertex) drive_to(sites.row_of(visit));
      wait_until(static_cast<int>(std::lround(plan.values[0][visit])));
      const std::string& name = sites.visits[visit].name;  // "board[request,...]"
      if (name.starts_with("pass")) continue;
      const int request = name[name.find('[') + 1] - '0';
      aboard[request] += (name.starts_with("board") ? 1 : -1) * problem.requests[request].volume / parts;
    }
    wait_until(problem.horizon - problem.durations[here.vertex][depot]);
    drive_to(depot);
  }
  return flows;
}

/// Has the solver's answer confirmed by the checker and by brute force. Without `moves`, it must be proven.
std::optional<int> confirmed_optimum(const Problem& problem, Bounds bounds, int moves = 0) {
  const Instance instance = instance_of(problem, bounds);
  SolveOptions options;
  options.time_limit = 120;
  options.exact = moves == 0;
  if (moves > 0) options.moves = moves;
  const Result result = solve(instance, options);
  const std::optional<int> least = least_cost(problem, bounds.parts, bounds.reloads);
  if (options.exact) CHECK(result.status == (least ? Status::optimal : Status::infeasible));
  CHECK(result.solved() == least.has_value());
  if (result.solved() && result.plan && least) {
    CHECK(checked_cost(problem, flows_of(problem, bounds.parts, instance, *result.plan)) == least);
    CHECK(result.evaluation.objective == Approx(*least));
  }
  return least;
}

/// Costs are distances along a grid, and every leg takes 1. The first point is the depot.
Problem on_grid(const std::vector<std::pair<int, int>>& points, std::vector<Request> requests) {
  Problem problem{{}, {}, std::move(requests)};
  for (const auto& [x, y] : points) {
    std::vector<int>& costs = problem.costs.emplace_back();
    for (const auto& [to_x, to_y] : points) costs.push_back(std::abs(x - to_x) + std::abs(y - to_y));
    problem.durations.emplace_back(points.size(), 1)[problem.costs.size() - 1] = 0;
  }
  return problem;
}

/// Neither matrix is symmetric. Both keep the triangle inequality, so passing through a vertex gains nothing.
Problem random_problem(int seed, int sites, int requests) {
  std::mt19937 engine(seed);
  const auto roll = [&](int low, int high) { return low + static_cast<int>(engine() % (high - low + 1)); };
  std::vector<std::pair<int, int>> points(sites + 1);
  for (auto& point : points) point = {roll(0, 6), roll(0, 6)};
  Problem problem = on_grid(points, {});
  for (int from = 0; from <= sites; ++from) {
    for (int to = 0; to <= sites; ++to) {
      problem.costs[from][to] += from < to ? 1 : 0;
      problem.durations[from][to] *= roll(1, 6) == 1 ? 2 : 1;
    }
  }
  while (std::ssize(problem.requests) < requests) {
    const Request request{roll(1, sites), roll(1, sites), roll(1, 3) == 1 ? 2.0 : 4.0};
    if (request.origin != request.destination) problem.requests.push_back(request);
  }
  problem.horizon = roll(4, 5);
  return problem;
}

TEST_CASE("proofs on preemptive-pdp-fleet agree with brute force") {
  int solved = 0;
  for (int seed = 1; seed <= 9; ++seed) {
    CAPTURE(seed);
    const Bounds bounds = seed % 3 == 0 ? Bounds{2, 0} : Bounds{1, seed % 3};
    solved += confirmed_optimum(random_problem(seed, 4, seed % 3 == 1 ? 3 : 2), bounds) ? 1 : 0;
  }
  CHECK(solved >= 5);
}

TEST_CASE("local search on preemptive-pdp-fleet finds the splits that brute force finds") {
  int splits = 0;
  for (int seed = 1; seed <= 10; ++seed) {
    CAPTURE(seed);
    Problem problem = random_problem(seed, 3, 1);
    problem.requests.insert(problem.requests.end(), 3, {1, 2, 4});
    problem.horizon = 4;
    problem.vehicles = 3;
    splits += confirmed_optimum(problem, {2, 1}, 300) != least_cost(problem, 1, 1) ? 1 : 0;
  }
  CHECK(splits >= 2);
}

TEST_CASE("local search on preemptive-pdp-fleet finds the transfers that brute force finds") {
  int transfers = 0;
  for (int seed = 1; seed <= 10; ++seed) {
    CAPTURE(seed);
    Problem problem = random_problem(seed, 5, 0);
    problem.requests = {{1, 4, 4}, {1, 5, 2}, {2, 4, 2}, {2, 5, 4}};
    problem.horizon = 4;
    transfers += confirmed_optimum(problem, {2, 1}, 1000) != least_cost(problem, 2, 0) ? 1 : 0;
  }
  CHECK(transfers >= 2);
}

TEST_CASE("a split saves a journey") {
  Problem problem = on_grid({{0, 0}, {1, 0}, {5, 0}}, {{1, 2, 4}, {1, 2, 4}, {1, 2, 4}});
  problem.vehicles = 3;
  problem.horizon = 3;
  CHECK(confirmed_optimum(problem, {.parts = 1}) == 30);
  CHECK(confirmed_optimum(problem, {.parts = 2}, 500) == 20);
}

TEST_CASE("two vehicles swap loads at one instant") {
  // Vertices 1 and 2 both send to 4 and 5. The way through 3 is no detour.
  Problem problem =
      on_grid({{0, 0}, {-1, 1}, {1, 1}, {0, 2}, {-1, 3}, {1, 3}}, {{1, 4, 3}, {1, 5, 3}, {2, 4, 3}, {2, 5, 3}});
  problem.costs[1][4] = problem.costs[2][5] = 4;
  CHECK(confirmed_optimum(problem, {.reloads = 0}) == 24);
  CHECK(confirmed_optimum(problem, {.reloads = 1}, 500) == 20);
}

TEST_CASE("a way with two reloads keeps them in order") {
  Problem problem = on_grid({{0, 0}, {1, 0}, {2, 0}, {3, 0}, {4, 0}}, {{1, 4, 1}});
  problem.horizon = 5;
  const Instance instance = instance_of(problem, {.reloads = 2}, R"(rule back: served(board[trips["0,1,3,2,1"]]))");
  SolveOptions options;
  options.exact = true;
  const Result result = solve(instance, options);
  REQUIRE(result.status == Status::optimal);
  CHECK(checked_cost(problem, flows_of(problem, 1, instance, result.plan.value())) == 1 + 2 + 1 + 2 + 4);
}

TEST_CASE("a vehicle passes through a vertex, but not through the depot") {
  Problem problem = on_grid({{0, 0}, {1, 0}, {-1, 0}, {0, 2}}, {{1, 2, 1}});
  problem.costs[1][2] = 20;
  CHECK(confirmed_optimum(problem, {.passes = 1}) == 8);
}

TEST_CASE("the checker of preemptive-pdp-fleet refuses each kind of fault") {
  Problem problem = on_grid({{0, 0}, {1, 0}, {5, 0}}, {{1, 2, 4}});
  problem.horizon = 3;
  const std::pair<Node, Node> loaded{{1, 1}, {2, 2}};
  Flows flows{{{{depot, 0}, {1, 1}}, {1, {}}}, {loaded, {1, {{0, 4}}}}, {{{2, 2}, {depot, 3}}, {1, {}}}};
  REQUIRE(checked_cost(problem, flows) == 10);
  SECTION("too many vehicles") { problem.vehicles = 0; }
  SECTION("a vehicle from nowhere") { flows[loaded].vehicles = 2; }
  SECTION("an overload") { problem.capacity = 3; }
  SECTION("goods left behind") { flows[loaded].goods[0] = 3; }
  SECTION("too fast") { problem.durations[1][2] = 2; }
  CHECK_FALSE(checked_cost(problem, flows));
}

}  // namespace
}  // namespace seqcp::test::fleet
