#include "cp/solver/solve.hpp"
#include "models/formats/sol.hpp"
#include "tests/catch.hpp"
#include "tests/models/packing/packing_solving.hpp"
#include "tests/models/routing/vrp_instance.hpp"
#include "tests/models/routing/vrp_statement.hpp"

namespace seqcp::test::vrp {
namespace {

using packing::Method;

std::string model_of(Kind kind) {
  if (kind == Kind::windows) return "vrptw";
  return kind == Kind::pairs ? "pdptw" : "cvrp";
}

Instance instance_of(const Problem& problem, const Parameters& parameters = {}) {
  return on_text(model_of(problem.kind), file_of(problem), problem.rounded ? Distances::nearest : Distances::exact,
                 parameters);
}

Parameters objective(bool vehicles_first) { return {{"vehicles_first", vehicles_first ? "true" : "false"}}; }

void require_least_cost(const Problem& problem, const Parameters& parameters, bool vehicles_first) {
  INFO(file_of(problem));
  const Instance instance = instance_of(problem, parameters);
  const std::optional<Cost> least = least_cost(problem, vehicles_first);
  const auto checker = [&](const Plan& plan) -> std::optional<double> {
    const std::optional<Cost> cost = cost_of(problem, plan.routes[0]);
    if (!cost || (vehicles_first && cost->vehicles != least->vehicles)) return std::nullopt;
    return cost->distance;
  };
  for (const Method method : {Method::proof, Method::local_search}) {
    packing::require_answer(instance, method, least ? std::optional(least->distance) : std::nullopt, checker);
  }
}

Result solved(const Instance& instance, int moves) {
  SolveOptions options;
  options.moves = moves;
  return solve(instance, options);
}

TEST_CASE("cvrp finds the least distance, with and without a limit on length", "[vrp]") {
  const Kind kind = GENERATE(Kind::capacity, Kind::length);
  require_least_cost(random_problem(kind, 6, GENERATE(range(1U, 11U))), {}, false);
}

TEST_CASE("vrptw and pdptw find the best plan under either objective", "[vrp]") {
  const Kind kind = GENERATE(Kind::windows, Kind::pairs);
  const bool vehicles_first = GENERATE(false, true);
  require_least_cost(random_problem(kind, 6, GENERATE(range(1U, 11U))), objective(vehicles_first), vehicles_first);
}

TEST_CASE("vrptw puts distance first and pdptw vehicles, unless the parameter says otherwise", "[vrp]") {
  // One vehicle must go east, west and east again; two drive 20 each.
  Problem problem{GENERATE(Kind::windows, Kind::pairs), {Node{}}, 3, 10};
  for (const auto& [x, open] : {std::pair(10, 10), std::pair(-10, 40), std::pair(10, 70)}) {
    const int id = static_cast<int>(problem.nodes.size());
    const bool paired = problem.kind == Kind::pairs;
    problem.nodes.push_back({.x = x, .open = open, .close = open, .delivery = paired ? id + 1 : 0});
    problem.nodes.push_back({.x = x, .open = open, .close = open, .pickup = paired ? id : 0});
  }
  const auto distance = [&](const Parameters& parameters) {
    return solved(instance_of(problem, parameters), 3000).evaluation.objective;
  };
  CHECK(distance({}) == (problem.kind == Kind::pairs ? 60 : 40));
  CHECK(distance(objective(true)) == 60);
  CHECK(distance(objective(false)) == 40);
}

TEST_CASE("each routing model accepts just the plans that its statement does, at their cost", "[vrp]") {
  const Kind kind = GENERATE(Kind::capacity, Kind::length, Kind::windows, Kind::pairs);
  int held = 0;
  int broken = 0;
  for (unsigned seed = 1; seed <= 6; ++seed) {
    const Problem problem = random_problem(kind, 4, seed);
    const Instance instance = instance_of(problem);
    INFO(file_of(problem));
    for_each_plan(problem, [&](const Routes& routes) {
      CAPTURE(routes);
      Plan plan = instance.empty_plan();
      plan.routes[0] = routes;
      const Evaluation evaluation = evaluate(instance, complete(instance, plan));
      const std::optional<Cost> cost = cost_of(problem, routes);
      REQUIRE(evaluation.holds() == cost.has_value());
      if (cost) CHECK(evaluation.objective == Approx(cost->distance));
      ++(cost ? held : broken);
    });
  }
  CHECK(held > 10);
  CHECK(broken > 10);
}

TEST_CASE("every rule and term of the routing models is a route constraint", "[vrp]") {
  const Kind kind = GENERATE(Kind::capacity, Kind::length, Kind::windows, Kind::pairs);
  const Parameters parameters = model_of(kind) == "cvrp" ? Parameters{} : objective(GENERATE(false, true));
  const Result result = solved(instance_of(random_problem(kind, 8, 1), parameters), 10);
  REQUIRE_FALSE(result.statistics.rules.empty());
  for (const Statistics::Rule& rule : result.statistics.rules) {
    CAPTURE(rule.name);
    CHECK(rule.level == "route");
  }
}

TEST_CASE("a .sol file numbers the nodes of a CVRPLIB file from 0, and its cost leaves service out", "[vrp]") {
  const Problem problem{Kind::length, {Node{}, Node{.x = 3, .y = 4, .service = 7}}, 1, 10, 17};
  const Instance instance = instance_of(problem);
  const Result result = solved(instance, 10);
  REQUIRE(result.solved());
  CHECK(plan_to_sol(instance, *result.plan, result.evaluation) == "Route #1: 1\nCost 10\n");
}

TEST_CASE("the routing models refuse tables that make no sense", "[vrp]") {
  const auto refuses = [](const std::string& model, const std::string& stop, const std::string& capacity,
                          const std::string& message) {
    const Scratch scratch;
    scratch.write("stops.csv", "id,x,y,service,open,close\nd,0,0,0,0,9\np,1,1,0,0,9\nq,2,2," + stop + "\n");
    scratch.write("vehicles.csv", "depot,capacity\nd," + capacity + "\n");
    if (model == "pdptw") scratch.write("requests.csv", "pickup,drop\np,q\n");
    CHECK_THROWS_WITH(on_file(model, scratch.path()), ContainsSubstring(message));
  };
  const std::string model = GENERATE("cvrp", "vrptw", "pdptw");
  refuses(model, "-1,0,9", "5", "row 'q': a service time must not be negative");
  refuses(model, "1,0,9", "-5", "row '1': a limit must not be negative");
  if (model != "cvrp") refuses(model, "1,9,0", "5", "row 'q': a window must not close before it opens");
}

}  // namespace
}  // namespace seqcp::test::vrp
