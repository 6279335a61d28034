#include "cp/data/plans/by_name.hpp"

#include "cp/data/plans/plan_json.hpp"
#include "tests/catch.hpp"
#include "tests/cp/data/fixture.hpp"

namespace seqcp::test {
namespace {

Instance two_vans() {
  return bound(R"(table stops(x: real = 0)
table vans(depot: stops)
var route[v in vans]: sequence of stops from v.depot to v.depot
var time[stops]: real in 0..9
var crates[vans, 2..3]: int in 0..9)",
               csv_data({{"stops", "id\nyard\nmill\nfarm\n"}, {"vans", "id,depot\nred,yard\nblue,yard\n"}}));
}

TEST_CASE("a plan is read and changed by names") {
  const Instance instance = two_vans();
  Plan plan = instance.empty_plan();
  set_stops(instance, plan, "route", "blue", {"farm", "mill"});
  set_value(instance, plan, "time", {"route[blue].end"}, 7);
  set_value(instance, plan, "crates", {"blue", "2"}, 4);
  CHECK(plan.routes[0] == std::vector<std::vector<int>>{{}, {2, 1}});
  CHECK(plan.values[0][instance.families[0].ends[1]] == 7);
  CHECK(plan.values[1][2] == 4);
  CHECK(visit_of(instance, "stops", "farm") == 2);
  CHECK(ids_of(instance, "vans") == std::vector<std::string>{"red", "blue"});

  const Plan read = plan_from_json(instance, {"plan.json", to_json(instance, plan)}, PlanUse::check);
  CHECK(stops_of(instance, read, "route", "blue") == std::vector<std::string>{"farm", "mill"});
  CHECK(value_of(instance, read, "time", {"route[blue].end"}) == 7);
  CHECK(is_absent(value_of(instance, read, "time", {"mill"})));
}

TEST_CASE("a name that the model or the data lacks is an error") {
  const Instance instance = two_vans();
  const Plan plan = instance.empty_plan();
  CHECK_THROWS_WITH(stops_of(instance, plan, "rout", "red"), ContainsSubstring("did you mean 'route'"));
  CHECK_THROWS_WITH(stops_of(instance, plan, "route", "green"), "'vans' has no row 'green'");
  CHECK_THROWS_WITH(value_of(instance, plan, "crates", {"red", "4"}), "'crates' has no index '4'");
  CHECK_THROWS_AS(value_of(instance, plan, "crates", {"red"}), Error);
}

}  // namespace
}  // namespace seqcp::test
