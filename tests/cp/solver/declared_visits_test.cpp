// The lists of each constraint cover the declared visits of their rows.

#include "tests/cp/solver/random/brute_force.hpp"
#include "tests/cp/solver/scenario.hpp"

namespace seqcp::test {
namespace {

const std::string calls_model = R"(table stops(demand: int, zone: text)
table pairs(first: stops, last: stops)
var route: sequence of stops from stops["d"] to stops["d"]
var slot[stops]: int in 0..1
)";
const std::string call_twice = "visits call[k in 1..2] of stops[\"a\"]\n";
const std::string call_once = "visits call of stops[\"a\"]\n";

Data calls_data(const std::string& more_stops = "", const std::string& pairs = "a,b\nc,e\n") {
  return csv_data({{"stops", "id,demand,zone\nd,0,\na,2,x\nb,1,y\nc,1,x\ne,0,y\n" + more_stops},
                   {"pairs", "first,last\n" + pairs}});
}

int count_plans(const std::string& statements, const Data& data) {
  const Instance instance = bound(calls_model + statements, data);
  int count = 0;
  for_each_plan(instance, {}, [&](const Plan& plan) {
    count += evaluate(instance, plan).holds() ? 1 : 0;
    return true;
  });
  return count;
}

std::string call_warnings(const std::string& statements) {
  std::vector<std::string> warnings;
  bound(calls_model + statements, calls_data(), &warnings);
  return warnings.empty() ? "" : warnings.front();
}

TEST_CASE("under each constraint, a row with two declared visits is as two rows") {
  const std::string constraint = GENERATE(
      "capacity(route, stops.demand, 4)", "capacity(route, [s.demand for s in stops where s != stops[\"b\"]], 3)",
      "capacity(route, stops, stops.demand, 3)", "capacity(route, delivered(stops.demand), 4)",
      "capacity(route, collected(stops.demand), delivered([1 for s in stops]), 5)", "grouped(route, stops.zone)",
      "distinct(slot)", "sum(slot) <= 1", "distinct(slot[s] for s in stops where s.zone == \"x\")",
      "distinct(s.zone for s in stops where served(s))", "cumulative(slot, 1, stops.demand, 3)",
      "cumulative([position(s) for s in stops], stops.demand, 1, 1)",
      "nooverlap([position(s) for s in stops], stops.demand, slot, 1)",
      "nooverlap(stops.demand, 1, slot, 1, [position(s) for s in stops])",
      "reservoir(1, [position(s) for s in stops], [3 - 2 * s.demand for s in stops])");
  CAPTURE(constraint);
  const std::string rule = "rule r: " + constraint;
  const int plans = count_plans(call_twice + rule, calls_data());
  CHECK(plans == count_plans(rule, calls_data("a2,2,x\n")));
  CHECK(plans < count_plans(call_twice, calls_data()));
  CHECK(call_warnings(call_twice + rule).empty());
}

TEST_CASE("a listed row loads at each of its declared visits") {
  const std::string rule = "rule r: capacity(route, pairs.first, 1, 2)";
  CHECK(count_plans(call_twice + rule, calls_data()) == count_plans(rule, calls_data("a2,2,x\n", "a,b\nc,e\na2,b\n")));
}

TEST_CASE("in a pair, a row stands for its one declared visit") {
  const std::string rule = GENERATE("rule r: nested(route, pairs.first, pairs.last)",
                                    "rule r: capacity(route, pairs.first, pairs.last, 1, 1)");
  const int plans = count_plans(rule, calls_data());
  CHECK(plans < count_plans("", calls_data()));
  CHECK(count_plans(call_once + rule, calls_data()) == plans);
  CHECK(call_warnings(call_once + rule).empty());

  // Two pairs share the row, and each has a visit of its own there.
  CHECK(count_plans("visits lift[p in pairs] of p.first\nrule no_c: not served(stops[\"c\"])\n" + rule,
                    calls_data("", "a,b\na,e\n")) == plans);
}

TEST_CASE("a list that cannot cover declared visits says so") {
  CHECK_THAT(call_warnings(call_twice + "rule r: nested(route, pairs.first, pairs.last)"),
             ContainsSubstring("rule 'r' reads rows such as 'a' that no route visits"));
  CHECK_THAT(call_warnings(call_twice + "rule r: distinct(slot[p.first] for p in pairs)"),
             ContainsSubstring("rule 'r' reads rows such as 'a'"));
  CHECK_THAT(call_warnings(call_twice + "minimize m: sum(slot[s] for s in stops where s.demand == 2)"),
             ContainsSubstring("term 'm' reads rows such as 'a'"));
  CHECK_THROWS_WITH(call_warnings(call_twice + "rule r: capacity(route, pairs.first, pairs.last, 1, 1)"),
                    ContainsSubstring("'a' has no visit of its own"));
}

TEST_CASE("a list that picks its visits, or reads none, keeps one item for each row") {
  const std::string twice = "visits again[s in stops where s.id == \"a\", k in 1..2] of s\n";
  const int all = count_plans(twice, calls_data());
  CHECK(count_plans(twice + "rule r: distinct(s.id for s in stops)", calls_data()) == all);
  CHECK(count_plans(twice + "rule r: distinct(position(if visitable(s) then s else again[s, 1]) for s in stops)",
                    calls_data()) == all);
  CHECK(count_plans(twice + "rule r: capacity(route, [s.demand for s in stops where s not in again], 2)",
                    calls_data()) == all);
}

TEST_CASE("the search and the evaluator both load a stop twice that is visited twice") {
  const std::string model = calls_model + call_twice + "rule served: partition(route)\n";
  CHECK(solve_briefly(bound(model + "rule r: capacity(route, stops.demand, 5)", calls_data())).status ==
        Status::infeasible);
  CHECK(solve_briefly(bound(model + "rule r: capacity(route, stops.demand, 6)", calls_data())).solved());
}

TEST_CASE("a reload parts a group only if the depot has a value") {
  const auto holds = [](const std::string& values) {
    const Instance instance =
        bound(calls_model + "visits reload of stops[\"d\"]\nrule r: grouped(route, " + values + ")", calls_data());
    Plan plan = plan_with_routes(instance, {{1, instance.visits[0].visits[0], 3}});
    std::ranges::fill(plan.values[0], 0);
    return evaluate(instance, plan).holds();
  };
  CHECK(holds("stops.zone"));
  CHECK_FALSE(holds(R"([if s.id == "d" then "yard" else s.zone for s in stops])"));
}

TEST_CASE("a breach names the declared visits") {
  const Instance instance =
      bound(calls_model + call_twice + "rule r: distinct(s.zone for s in stops where served(s))", calls_data());
  Plan plan = plan_with_routes(instance, {instance.visits[0].visits});
  for (const int visit : instance.visits[0].visits) plan.values[0][visit] = 0;
  CHECK_THAT(evaluate(instance, plan).violations.back().detail, ContainsSubstring("items call[1] and call[2]"));
}

}  // namespace
}  // namespace seqcp::test
