#include "models/formats/sol.hpp"

#include "tests/catch.hpp"
#include "tests/models/routing/darp_instance.hpp"

namespace seqcp::test {
namespace {

using Routes = std::vector<std::vector<int>>;

Routes routes_in(const std::string& text, PlanUse use = PlanUse::check, std::vector<std::string>* warnings = nullptr) {
  return plan_from_sol(darp_on_text(two_requests), {"plan.sol", text}, use, warnings).routes[0];
}

TEST_CASE("a .sol file lists the used vehicles and the distance, and reads back") {
  const Instance instance = darp_on_text(two_requests);
  Plan plan = instance.empty_plan();
  plan.routes[0][1] = {1, 3, 2, 4};
  Evaluation evaluation;
  evaluation.terms = {{"lateness", 5}, {"distance", 10.256}};
  evaluation.objective = 15.256;
  const std::string text = plan_to_sol(instance, plan, evaluation);
  CHECK(text == "Route #2: 1 3 2 4\nCost 10.26\n");
  CHECK(routes_in(text) == plan.routes[0]);
}

TEST_CASE("the .sol reader takes the forms that are in use") {
  const Routes routes{{1, 3}, {2, 4}};
  CHECK(routes_in("Instance name : x\nSolution\nRoute  1 : 1 3\r\nRoute  2 : 2 4") == routes);
  CHECK(routes_in("Route #0: 1 3\nRoute #1: 2 4\ncost 14\n") == routes);
  CHECK(routes_in("Route #2: 0 2 4 0\nRoute #1: 0 1 3 0\nRoute #3:\n") == routes);
  CHECK(routes_in("Cost 0\n") == Routes{{}, {}});
}

TEST_CASE("a .sol plan to check must fit the data") {
  CHECK_THROWS_WITH(routes_in("Route #1: 1 9\n"), ContainsSubstring("plan.sol:1:13: there is no stop 9"));
  CHECK_THROWS_WITH(routes_in("Route #1: 1 x\n"), ContainsSubstring("plan.sol:1:13: a stop must be a number"));
  CHECK_THROWS_WITH(routes_in("Route #1: 1 0 3\n"), ContainsSubstring("0 is a depot"));
  CHECK_THROWS_WITH(routes_in("Route #1: 1\n3\n"), ContainsSubstring("plan.sol:2:1: expected a line such as"));
  CHECK_THROWS_WITH(routes_in("Route #1: 1\nRoute #2: 2\nRoute #3: 3\n"),
                    ContainsSubstring("plan.sol:3:8: the plan has more"));
  CHECK_THROWS_WITH(routes_in("Dear all,\n"), ContainsSubstring("plan.sol: the file has no line such as"));
  CHECK(routes_in("Route #1: 1 1\n") == Routes{{1, 1}, {}});
}

TEST_CASE("a .sol plan to start from keeps what fits") {
  std::vector<std::string> warnings;
  CHECK(routes_in("Route #1: 1 9 3 1\n", PlanUse::initial, &warnings) == Routes{{1, 3}, {}});
  CHECK(warnings.size() == 2);
}

}  // namespace
}  // namespace seqcp::test
