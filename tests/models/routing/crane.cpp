#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <random>
#include <sstream>

#include "cp/data/bind/instantiate.hpp"
#include "cp/solver/solve.hpp"
#include "models/formats/sol_format.hpp"
#include "models/load.hpp"
#include "tests/catch.hpp"
#include "tests/files.hpp"
#include "tests/models/routing/crane_statement.hpp"

namespace seqcp::test::crane {
namespace {

using Parameters = std::map<std::string, std::string>;

Instance instance_of(const std::string& model, const Problem& problem, Parameters parameters) {
  std::string text = fmt::format(
      "TYPE: SCPPA\nDIMENSION: {}\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\nEDGE_WEIGHT_SECTION\n",
      problem.distance.size());
  for (const std::vector<int>& row : problem.distance) text += fmt::format("{}\n", fmt::join(row, " "));
  text += "DEPOT_SECTION\n1\n-1\nREQUEST_SECTION\n";
  std::string volumes = "id,volume\n";
  int id = 0;
  for (const Request& request : problem.requests) {
    text += fmt::format("{} {} {}\n", ++id, request.origin + 1, request.destination + 1);
    volumes += fmt::format("{},{}\n", id, request.volume);
  }
  const Scratch scratch;
  Data data = load_data({scratch.write("case.scp", text), scratch.write("requests.csv", volumes),
                         scratch.write("vehicles.csv", fmt::format("id,capacity\n1,{}\n", problem.capacity))});
  data.params = std::move(parameters);
  if (!problem.preemptive) data.params[model == "scppa" ? "relays" : "reloads"] = model == "scppa" ? "false" : "0";
  if (!problem.repeat_arcs) data.params["repeat_arcs"] = "false";
  return instantiate(load_model(model).check(), data);
}

Tour tour_of(const std::string& sol) {
  Tour tour;
  std::istringstream lines(sol);
  for (std::string line; std::getline(lines, line) && !line.starts_with("Cost");) {
    std::istringstream words(line);
    Leg& leg = tour.emplace_back();
    words >> leg.from >> leg.to;
    --leg.from;
    --leg.to;
    for (int label = 0; words >> label && label != 0;) leg.loads.push_back(label - 1);
  }
  return tour;
}

enum class Search : std::uint8_t { local, exact };

/// Has the solver's .sol file confirmed by the checker and by brute force, and reads it back. Returns its cost.
int confirmed_optimum(const std::string& model, const Problem& problem, Search search, Parameters parameters = {}) {
  const Instance instance = instance_of(model, problem, std::move(parameters));
  SolveOptions options;
  options.exact = search == Search::exact;
  if (!options.exact) options.moves = 1000;
  const Result result = solve(instance, options);
  REQUIRE(result.solved());
  if (options.exact) CHECK(result.status == Status::optimal);

  const std::string sol = leg_sol.write(instance, result.plan.value_or(Plan{}), result.evaluation);
  CAPTURE(model, sol);
  const Tour tour = tour_of(sol);
  CHECK((model == "scppa" ? is_crane_tour(problem, tour) : is_delivery_tour(problem, tour)));
  CHECK(cost(problem, tour) == result.evaluation.objective);
  CHECK(cost(problem, tour) == least_cost(problem).value_or(-1));

  const Evaluation again = evaluate(instance, leg_sol.read(instance, {"plan.sol", sol}, PlanUse::check, nullptr));
  CHECK(again.holds());
  CHECK(again.objective == result.evaluation.objective);
  return cost(problem, tour);
}

/// City blocks, where going north costs twice as much as going south.
Problem on_grid(const std::vector<std::pair<int, int>>& points, std::vector<Request> requests, int capacity = 1) {
  Problem problem{{}, std::move(requests), capacity};
  for (const auto& [x, y] : points) {
    std::vector<int>& row = problem.distance.emplace_back();
    for (const auto& [to_x, to_y] : points) row.push_back(std::abs(to_x - x) + std::max(2 * (to_y - y), y - to_y));
  }
  return problem;
}

/// Requests may share their ends, also with the depot, and a site may belong to none. Even seeds give round trips,
/// the first from the depot, since relays pay more often there.
Problem drawn(int seed, int sites, int requests, int capacity = 1) {
  std::mt19937 engine(seed);
  const auto below = [&](int limit) { return static_cast<int>(engine() % limit); };
  std::vector<std::pair<int, int>> points;
  while (std::ssize(points) < sites) {
    const std::pair<int, int> point{below(9), below(9)};
    if (std::count(points.begin(), points.end(), point) == 0) points.push_back(point);
  }
  std::vector<Request> list;
  while (std::ssize(list) < requests) {
    Request request{below(sites), below(sites), 1 + below(capacity)};
    if (seed % 2 == 0 && list.empty()) request.origin = 0;
    if (seed % 2 == 0 && list.size() % 2 == 1) request = {list.back().destination, list.back().origin, request.volume};
    if (request.origin != request.destination) list.push_back(request);
  }
  return on_grid(points, list, capacity);
}

Problem without_preemption(Problem problem) {
  problem.preemptive = false;
  return problem;
}

/// A long trip out and back, which passes a short round trip halfway.
const Problem side_trip = on_grid({{0, 0}, {10, 0}, {5, 0}, {5, 1}}, {{0, 1}, {1, 0}, {2, 3}, {3, 2}});

TEST_CASE("the crane checkers refuse each way of cheating") {
  const Problem problem = on_grid({{0, 0}, {1, 0}, {2, 0}}, {{0, 2}, {1, 2}});
  const Tour good{{0, 1, {0}}, {1, 2, {1}}, {2, 1, {}}, {1, 2, {0}}, {2, 0, {}}};
  const Tour shared{{0, 1, {0}}, {1, 2, {0, 1}}, {2, 0, {}}};
  const auto holds = GENERATE(&is_crane_tour, &is_delivery_tour);
  CHECK(holds(problem, good));
  CHECK_FALSE(holds(without_preemption(problem), good));
  CHECK_FALSE(holds(problem, shared));
  CHECK_FALSE(holds(problem, {good.begin(), good.end() - 1}));
  CHECK_FALSE(holds(problem, {{0, 2, {0}}, {1, 2, {1}}, {2, 0, {}}}));
  CHECK_FALSE(holds(problem, {{0, 2, {0}}, {2, 0, {}}}));
  CHECK_FALSE(holds(problem, {{0, 2, {0}}, {2, 0, {}}, {0, 2, {1}}, {2, 0, {}}}));
  CHECK(is_delivery_tour({problem.distance, problem.requests, 2}, shared));
  CHECK_FALSE(is_delivery_tour({problem.distance, problem.requests, 1, true, false}, good));
}

TEST_CASE("parking a load halfway saves the drive to a side trip") {
  const std::string model = GENERATE("scppa", "preemptive-pdp");
  CHECK(confirmed_optimum(model, side_trip, Search::local) == 23);
  CHECK(confirmed_optimum(model, without_preemption(side_trip), Search::exact) == 33);
}

TEST_CASE("a reload makes room for a bulky load, while a small one stays aboard") {
  const Problem problem =
      on_grid({{0, 0}, {10, 0}, {5, 0}, {5, 1}}, {{0, 1, 2}, {0, 1, 1}, {1, 0, 3}, {2, 3, 2}, {3, 2, 2}}, 3);
  CHECK(confirmed_optimum("preemptive-pdp", problem, Search::local) == 23);
  CHECK(confirmed_optimum("preemptive-pdp", without_preemption(problem), Search::local) == 33);
}

TEST_CASE("without repeated arcs, the second of two like loads goes a long way round") {
  Problem problem = on_grid({{0, 0}, {1, 0}, {3, 0}, {2, 1}}, {{1, 2}, {1, 2}});
  CHECK(confirmed_optimum("preemptive-pdp", problem, Search::exact) == 10);
  problem.repeat_arcs = false;
  CHECK(confirmed_optimum("preemptive-pdp", problem, Search::exact, {{"passes", "1"}, {"reloads", "0"}}) == 12);
}

TEST_CASE("proofs of the crane models agree with brute force") {
  const int seed = GENERATE(range(1, 9));
  CAPTURE(seed);
  confirmed_optimum("scppa", drawn(seed, 4, 3), Search::exact);
  confirmed_optimum("scppa", without_preemption(drawn(seed, 6, 4)), Search::exact);
  confirmed_optimum("preemptive-pdp", drawn(seed, 4, 3), Search::exact);
  confirmed_optimum("preemptive-pdp", drawn(seed, 4, 2, 3), Search::exact, {{"reloads", "2"}});
}

TEST_CASE("local search on the crane models agrees with brute force") {
  const auto [model, capacity] =
      GENERATE(std::pair("scppa", 1), std::pair("preemptive-pdp", 1), std::pair("preemptive-pdp", 3));
  const Parameters bounds = std::string(model) == "scppa" ? Parameters{} : Parameters{{"reloads", "2"}};
  int shortened = 0;
  for (int seed = 1; seed <= 16; ++seed) {
    CAPTURE(seed, capacity);
    const Problem problem = drawn(seed, 6, 4, capacity);
    if (confirmed_optimum(model, problem, Search::local, bounds) < least_cost(without_preemption(problem))) ++shortened;
  }
  CHECK(shortened > 0);
}

TEST_CASE("tours without repeated arcs agree with brute force") {
  const int seed = GENERATE(range(1, 7));
  CAPTURE(seed);
  Problem problem = drawn(seed, 4, 2, 2);
  problem.requests.push_back(problem.requests[0]);
  problem.repeat_arcs = false;
  confirmed_optimum("preemptive-pdp", problem, Search::local, {{"passes", "1"}});
}

}  // namespace
}  // namespace seqcp::test::crane
