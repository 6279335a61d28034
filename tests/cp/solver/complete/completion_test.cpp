#include <set>

#include "tests/cp/solver/scenario.hpp"

namespace seqcp::test {
namespace {

using NameSet = std::set<std::string>;

NameSet broken_rules(const Instance& instance, const Plan& plan) {
  NameSet names;
  for (const Violation& violation : evaluate(instance, plan).violations) names.insert(violation.rule);
  return names;
}

Plan completed_road(const Instance& instance) { return complete(instance, plan_with_routes(instance, {{1, 2, 3, 4}})); }

double cost_of_road(const std::string& statements) {
  const Instance instance = darp_with("drop distance\n" + statements);
  const Evaluation evaluation = evaluate(instance, completed_road(instance));
  CHECK(evaluation.holds());
  return evaluation.objective;
}

TEST_CASE("complete weighs earliness against lateness") {
  // Stop 4 comes at least 30 after stop 1, so the two wishes are 20 apart, and the cheaper one gives way.
  CHECK(cost_of_road(R"(minimize early: 3 * max(0, 100 - time[stops[1]])
                        minimize late: 2 * max(0, time[stops[4]] - 110))") == Approx(40));
}

TEST_CASE("complete starts late to shorten a shift") {
  CHECK(cost_of_road(R"(rule opens: time[stops[3]] >= 200
                        rule closes: time[stops[1]] <= 150
                        minimize hours: sum(time[route[v].end] - time[route[v].start] for v in vehicles))") ==
        Approx(110));
}

TEST_CASE("complete picks the best of several windows") {
  CHECK(cost_of_road(R"(rule windows: time[stops[2]] in 20..30 or time[stops[2]] in 70..80 or time[stops[2]] >= 200
                        minimize wish: abs(time[stops[2]] - 55))") == Approx(15));
}

TEST_CASE("complete takes a break where the driver must wait anyway") {
  const Instance instance = darp_with(R"(var rest[stops]: bool
    replace rule timing[v in vehicles, (a, b) in legs(route[v])]: time[a] + 15 * rest[a] + travel[a, b] <= time[b]
    rule rested[v in vehicles]: any(rest[s] for s in route[v])
    rule prompt: time[stops[2]] <= 20
    rule opens: time[stops[3]] >= 50
    replace minimize distance: sum(time[route[v].end] for v in vehicles))");
  const Plan plan = completed_road(instance);
  CHECK(broken_rules(instance, plan).empty());
  CHECK(evaluate(instance, plan).objective == Approx(100));
  CHECK(plan.values[1][2] == 1);
}

TEST_CASE("where no times hold, complete breaks only the rule that is to blame") {
  const auto blamed = [](const std::string& statements, std::vector<int> route) {
    const Instance instance = darp_with(statements);
    return broken_rules(instance, complete(instance, plan_with_routes(instance, {std::move(route)})));
  };
  CHECK(blamed("replace rule ride[r in requests]: time[r.drop] - time[r.pickup] <= 25", {1, 3, 4, 2}) ==
        NameSet{"ride"});
  CHECK(blamed("replace rule shift[v in vehicles]: time[route[v].end] - time[route[v].start] <= 70", {1, 2, 3, 4}) ==
        NameSet{"shift"});
  CHECK(blamed("replace var time[s in stops]: time in 0..79", {1, 2, 3, 4}) == NameSet{"time"});
  CHECK(blamed("rule light[s in stops]: load(s) <= 1", {1, 3, 2, 4}) == NameSet{"light"});
  CHECK(blamed("", {2, 1, 3, 4}) == NameSet{"paired"});
  CHECK(blamed("", {1, 2}) == NameSet{"served"});
}

TEST_CASE("complete mends nothing that the plan states") {
  const Instance instance = darp_with("var crew: int in 1..3");
  Plan plan = plan_with_routes(instance, {{1, 2, 3, 4}});
  SECTION("a repeated visit") {
    plan.routes[0][0].push_back(4);
    CHECK(broken_rules(instance, complete(instance, plan)) == NameSet{"route"});
  }
  SECTION("an integer out of bounds") {
    plan.values[1][0] = 7;
    CHECK(broken_rules(instance, complete(instance, plan)) == NameSet{"crew"});
  }
  SECTION("a time that is later than it need be") {
    plan.values[0][2] = 300;
    const Plan completed = complete(instance, plan);
    CHECK(broken_rules(instance, completed).empty());
    CHECK(completed.values[0][2] == 300);
  }
}

}  // namespace
}  // namespace seqcp::test
