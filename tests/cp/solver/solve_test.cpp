#include <fmt/format.h>

#include <map>

#include "propagators/core/random.hpp"
#include "tests/cp/solver/scenario.hpp"

namespace seqcp::test {
namespace {

using Names = std::vector<std::string>;

/// Stops 2n - 1 and 2n are request n's. A smaller case is the beginning of a larger one.
Data scattered_data(int requests, int vehicles) {
  Random random(7);
  std::string stops = "id,x,y\n0,50,50\n";
  std::string pairs = "pickup,drop\n";
  std::string fleet = "start,end,seats\n";
  for (int stop = 1; stop <= 2 * requests; ++stop) {
    const int x = random.below(100);
    stops += fmt::format("{},{},{}\n", stop, x, random.below(100));
    if (stop % 2 == 0) pairs += fmt::format("{},{}\n", stop - 1, stop);
  }
  for (int vehicle = 0; vehicle < vehicles; ++vehicle) fleet += "0,0,3\n";
  return csv_data({{"stops", stops}, {"requests", pairs}, {"vehicles", fleet}});
}

TEST_CASE("a request that fits nowhere is left out, with the rule that bars each route") {
  const Result result = solve_briefly(darp_with(R"(rule first: vehicle(stops[3]) != vehicles[1]
      rule short: length(route[vehicles[2]], travel) <= 60)",
                                                road_data(2)));
  CHECK(result.status == Status::infeasible);
  REQUIRE(result.omissions.size() == 1);
  const Omission& omission = result.omissions[0];
  CHECK(omission.visits == std::vector{3, 4});
  REQUIRE(omission.reasons.size() == 2);
  CHECK(omission.reasons[0].route == "route[1]");
  CHECK(omission.reasons[0].rule == "first");
  CHECK(omission.reasons[1].rule == "short");
}

TEST_CASE("a request that does not pay is left out, with what it would cost") {
  const Result result =
      solve_briefly(darp_with("drop served\nmaximize fares: 50 * served(stops[1]) + 15 * served(stops[3])"));
  CHECK(result.status == Status::optimal);
  REQUIRE(result.omissions.size() == 1);
  REQUIRE(result.omissions[0].reasons.size() == 1);
  CHECK(result.omissions[0].reasons[0].rule.empty());
  CHECK_THAT(result.omissions[0].reasons[0].detail, ContainsSubstring("worse by 25"));
}

TEST_CASE("a request that no road reaches is left out, with a hint at the road") {
  const Result result =
      solve_briefly(darp_with("replace matrix travel[a in stops, b in stops] = if b.x == 30 then inf else 1"));
  REQUIRE(result.omissions.size() == 1);
  REQUIRE(result.omissions[0].reasons.size() == 1);
  CHECK_THAT(result.omissions[0].reasons[0].detail, ContainsSubstring("missing road"));
}

TEST_CASE("a conflict has only the rules that it needs") {
  const auto conflict = [](const std::string& statements) {
    const Result result = solve_briefly(darp_with("rule idle: position(stops[2]) >= 2\n" + statements));
    CHECK(result.status == Status::infeasible);
    CHECK(result.conflict_is_minimal);
    return result.conflict;
  };
  CHECK(conflict("rule soon: time[stops[4]] <= 39") == Names{"served", "timing", "soon"});
  CHECK(conflict("rule back: before(stops[2], stops[1])") == Names{"served", "paired", "back"});
  CHECK(conflict("replace var time[s in stops]: time in 0..79") == Names{"the bounds of time", "served", "timing"});
  CHECK(conflict("rule never: size(stops) < 2") == Names{"never"});
}

TEST_CASE("bounds belong to a conflict where only they keep a leg slow") {
  const Result result = solve_briefly(darp_with(R"(replace var time[s in stops]: time in 0..1000
    replace rule timing[v in vehicles, (a, b) in legs(route[v])]: time[a] + (if time[a] > 1000 then 1 else 50) <= time[b]
    replace rule shift[v in vehicles]: time[route[v].end] - time[route[v].start] <= 100)"));
  CHECK(result.status == Status::infeasible);
  CHECK(result.conflict == Names{"the bounds of time", "served", "timing", "shift"});
}

TEST_CASE("an initial plan is a place to start from") {
  const std::string limit = "replace rule shift[v in vehicles]: time[route[v].end] - time[route[v].start] <= 700";
  Instance instance = darp_with(limit, scattered_data(40, 6));
  const Result good = solve_briefly(instance, 5000);
  REQUIRE(good.solved());
  instance.initial = good.plan;

  SECTION("no result is worse than one that holds, with or without its times") {
    if (GENERATE(false, true)) instance.initial->values = instance.empty_plan().values;
    const Result result = solve_briefly(instance, 1);
    REQUIRE(result.solved());
    CHECK(result.evaluation.objective <= good.evaluation.objective + tolerance);
  }
  SECTION("a partial one is filled up") {
    std::ranges::max_element(instance.initial->routes[0], {}, &std::vector<int>::size)->clear();
    CHECK(solve_briefly(instance, 200).solved());
  }
  SECTION("a broken one is mended") {
    std::ranges::reverse(*std::ranges::max_element(instance.initial->routes[0], {}, &std::vector<int>::size));
    CHECK(solve_briefly(instance, 200).solved());
  }
  SECTION("rows that were added since are served, and rules can hold on to the rest") {
    Instance larger =
        darp_with(limit + "\nrule kept[s in stops]: vehicle(s) == initial(vehicle(s))", scattered_data(42, 7));
    larger.initial = plan_from_json(larger, {"plan.json", plan_to_json(instance, *good.plan).dump()}, PlanUse::initial);
    const Result result = solve_briefly(larger, 200);
    REQUIRE(result.solved());
    for (int route = 0; route < 6; ++route) {
      for (const int stop : good.plan->routes[0][route])
        CHECK(std::ranges::count(result.plan->routes[0][route], stop) == 1);
    }
  }
}

TEST_CASE("the statistics give each rule's level") {
  const Result result = solve_briefly(darp_with(R"(rule early: position(stops[1]) + 2 <= position(stops[4])
    rule odd: position(stops[1]) % 2 == 1
    rule windows[s in stops]: time[s] <= 100 or time[s] >= 200
    minimize late: sum(max(0, time[s] - 20) for s in stops)
    minimize squares: sum(position(s) * position(s) for s in stops))"));
  std::map<std::string, Names> by_level;
  for (const Statistics::Rule& rule : result.statistics.rules) by_level[rule.level].push_back(rule.name);
  CHECK(by_level["route"] ==
        Names{"served", "paired", "timing", "seats", "ride", "shift", "windows", "distance", "late", "squares"});
  CHECK(by_level["gecode"] == Names{"early"});
  CHECK(by_level["formula"] == Names{"odd"});
}

TEST_CASE("the time limit holds on a model that is slow to ground") {
  const std::string statement =
      GENERATE("rule slow[a in stops, b in stops]: position(a) + position(b) != position(a) * position(b)",
               "rule slow[a in stops, b in stops]: position(a) + position(b) != 2 * time[a]",
               "minimize slow: sum(abs(position(a) - position(b)) for a in stops, b in stops)",
               "rule slow: cumulative([time[s] for s in stops], stops.x, stops.y, 5000)");
  CAPTURE(statement);
  const Instance instance = darp_with(statement, scattered_data(400, 20));
  SolveOptions options;
  options.time_limit = 0.5;
  const Result result = solve(instance, options);
  CHECK(result.status != Status::infeasible);
  CHECK(result.statistics.seconds < 1.5);
}

}  // namespace
}  // namespace seqcp::test
