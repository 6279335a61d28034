#include "cp/evaluator/evaluation.hpp"

#include "cp/model/format_value.hpp"
#include "tests/cp/data/fixture.hpp"

namespace seqcp::test {
namespace {

using Routes = std::vector<std::vector<int>>;
using Texts = std::vector<std::string>;
enum : int { depot, a, b, c, d };

/// Stops on a line, at 0 to 4. Job 1 takes 2 from A to B, and job 2 takes 3 from C to D.
Instance line_with(const std::string& more) {
  return bound(R"(
    table stops(x: real, tags: set of text = {}, must: bool = false)
    table jobs(pickup: stops, drop: stops, weight: int)
    table vehicles(home: stops)
    matrix travel[p in stops, q in stops] = abs(p.x - q.x)
    var route[v in vehicles]: sequence of stops from v.home to v.home
    var time[s in stops]: time in 0..100
    let A = stops["A"]
    let B = stops["B"]
    let C = stops["C"]
    let D = stops["D"]
    let van = vehicles[1]
    let bus = vehicles[2]
  )" + more,
               csv_data({{"stops", "id,x,tags,must\nO,0,,\nA,1,p q,\nB,2,p,\nC,3,,\nD,4,,true"},
                         {"jobs", "pickup,drop,weight\nA,B,2\nC,D,3"},
                         {"vehicles", "home\nO\nO"}}));
}

/// Each visit's time is ten times its position.
Plan plan_of(const Instance& instance, const Routes& routes) {
  Plan plan = instance.empty_plan();
  plan.routes[0] = routes;
  for (std::size_t route = 0; route < routes.size(); ++route) {
    double time = plan.values[0][instance.families[0].starts[route]] = 0;
    for (const int visit : routes[route]) plan.values[0][visit] = time += 10;
    plan.values[0][instance.families[0].ends[route]] = time + 10;
  }
  return plan;
}

Evaluation evaluated(const std::string& more, const Routes& routes = {{a, c, b}, {}}) {
  const Instance instance = line_with(more);
  return evaluate(instance, plan_of(instance, routes));
}

Texts lines(const Evaluation& evaluation) {
  Texts texts;
  for (const Violation& broken : evaluation.violations) {
    texts.push_back(broken.rule + "[" + broken.row + "] by " + format_number(broken.amount) + ": " + broken.detail);
  }
  return texts;
}

TEST_CASE("terms have their defined values when the van drives A, C, B") {
  const auto [term, expected] = GENERATE(table<std::string, std::string>({
      {"1.0000005 <= 1 and not (0.9999995 < 1) and inf == inf and not (inf < inf)", "true"},
      {"floor(1.9999999) + ceil(2.0000001)", "4"},
      {"(0 - 7) % 3", "2"},
      {"7 % (0 - 3)", "-2"},
      {"sqrt(A.x - 2)", "-"},
      {"round(2.5)", "3"},
      {"round(-2.5)", "-3"},
      {"round(-0.4)", "0"},
      {"round(100 * 1.005)", "101"},
      {"round(inf) == inf and exp(1000) == inf and exp(-inf) == 0 and pow(-10, 401) == -inf", "true"},
      {"round(1000 * exp(1))", "2718"},
      {"pow(-2, 3) + pow(4, -0.5) + pow(0, 0)", "-6.5"},
      {"pow(-8, 1 / 3)", "-"},
      {"pow(-inf, 0.5)", "-"},
      {"pow(0, -1)", "-"},
      {"pow(time[D], 0)", "-"},
      {"pow(1, time[D])", "-"},
      {"1 / (A.x - 1)", "-"},
      {"0 * inf", "0"},
      {"0 * time[D]", "-"},
      {"min(1, time[D])", "-"},
      {"time[D] > 0 and false", "false"},
      {"time[D] > 0 or true", "true"},
      {"time[D] > 0 or false", "-"},
      {"if served(D) then time[D] else 5", "5"},
      {"sum(time[s] for s in stops)", "60"},
      {"count(true for s in stops where time[s] > 10)", "2"},
      {"max(time[s] for s in route[bus])", "-"},
      {"all(false for s in route[vehicle(D)])", "true"},
      {"any(time[s] == 20 for s in stops)", "true"},
      {"length(route[van], travel)", "6"},
      {"count(true for (p, q) in legs(route[bus]))", "0"},
      {"served(route[bus].start) or used(route[bus])", "false"},
      {"position(route[van].end)", "4"},
      {"next(A)", "C"},
      {"previous(A)", "route[1].start"},
      {"row(next(B))", "O"},
      {"next(B).id", "O"},
      {"next(route[van].end)", "-"},
      {"vehicle(B)", "1"},
      {"together(D, stops[\"O\"]) and not together(A, D)", "true"},
      {"before(A, D)", "-"},
      {"before(B, C)", "false"},
      {"subset(B.tags, A.tags) and \"q\" not in B.tags and B.tags == {\"p\"} and 2 in {1, 2}", "true"},
      {"sum(size(s.tags) for s in route[van])", "3"},
      {"initial(served(A))", "false"},
  }));
  const Instance instance = line_with("output it: " + term);
  const OutputValue output = evaluate(instance, plan_of(instance, {{a, c, b}, {}})).outputs.at(0);
  INFO(term);
  CHECK(format_value(instance, output.type, output.value) == expected);
}

TEST_CASE("each broken row is listed with its numbers") {
  const auto [rule, expected] = GENERATE(table<std::string, Texts>({
      {"r[s in stops]: time[s] <= 20", {"r[s = B] by 10: 30 <= 20 does not hold"}},
      {"r: time[A] <= 9.9999", {"r[] by 0: 10 <= 9.9999 does not hold"}},
      {"r[v in vehicles]: all(p.x < q.x or q.x == 0 for (p, q) in legs(route[v]))",
       {"r[v = 1, p = C, q = B] by 1: 3 < 2 does not hold, and 2 == 0 does not hold"}},
      {"r: partition(route)", {"r[visit = D] by 1: D is not served"}},
      {"r[j in jobs]: together(j.pickup, j.drop)", {"r[j = 2] by 1: C is on route[1], but D is not served"}},
      {"r: before(B, C) and not together(A, B)",
       {"r[] by 1: B does not come before C on route[1]", "r[] by 1: A is on route[1] and B is on route[1]"}},
      {"r[v in vehicles]: capacity(route[v], jobs.pickup, jobs.drop, jobs.weight, 4)",
       {"r[v = 1] by 1: route[1] carries 5 on leaving C, over its limit of 4"}},
      {"r: distinct(floor(time[s] / 20) for s in stops)", {"r[] by 1: items B and C are both 1"}},
      {"r: cumulative([time[s] for s in stops], [10 for s in stops], stops.x, 3)", {}},
      {"r: cumulative([time[s] for s in stops], [11 for s in stops], stops.x, 3)",
       {"r[] by 2: at 30, tasks B, C need 5, over the limit of 3"}},
      {"r: nooverlap([time[A], time[C], 12], [10, 5, 0], [0, 0, 0], [2, 2, 2])", {}},
      {"r: nooverlap([time[A], time[C]], [13, 5], [0, 1], [2, 2])", {"r[] by 1: boxes 1 and 2 overlap by 3 x 1"}},
  }));
  INFO(rule);
  CHECK(lines(evaluated("rule " + rule)) == expected);
}

TEST_CASE("only a wish to be served is marked as unserved") {
  const Evaluation evaluation = evaluated(R"(
    rule all_in: partition(route)
    rule must[s in stops]: s.must implies served(s)
    rule tied: served(A) implies served(D))");
  REQUIRE(evaluation.violations.size() == 3);
  CHECK(evaluation.violations[0].unserved);
  CHECK(evaluation.violations[1].unserved);
  CHECK_FALSE(evaluation.violations[2].unserved);
  CHECK(evaluation.violations[1].where.line == evaluation.violations[0].where.line + 1);
}

TEST_CASE("a drop unloads only what was picked up earlier on its route") {
  const std::string rule = "rule r[v in vehicles]: capacity(route[v], jobs.pickup, jobs.drop, jobs.weight, 9)";
  const std::vector<double> crossed = evaluated(rule, {{b, a, c, d}, {}}).loads[0];
  CHECK(std::vector{crossed[b], crossed[a], crossed[c], crossed[d]} == std::vector<double>{0, 2, 5, 2});
  const std::vector<double> split = evaluated(rule, {{a}, {c, b}}).loads[0];
  CHECK(split[b] == 3);
  CHECK(is_absent(split[d]));
}

TEST_CASE("quantities may read each other along a route") {
  const Evaluation evaluation = evaluated(R"(
    quantity first along route[v] from 1 step (p, q): second[p] + travel[p, q]
    quantity second along route[v] from 0 step (p, q): 2 * first[q])");
  CHECK(evaluation.quantities[0][c] == 4);
  CHECK(evaluation.quantities[1][b] == 18);
  CHECK(is_absent(evaluation.quantities[0][d]));
}

TEST_CASE("the plan's form is checked whatever the rules") {
  const Instance instance = line_with("var n[j in jobs, k in 1..1]: int in 0..5");
  Plan plan = plan_of(instance, {{a, depot, b, b}, {a}});
  plan.values[0][a] = 101;
  plan.values[0][b] = absent;
  plan.values[1] = {1.5, -2};
  CHECK(lines(evaluate(instance, plan)) ==
        Texts{"route[visit = O] by 1: O is on route[1], but is not a stop that a route may take",
              "route[visit = B] by 1: B is twice on route[1]",
              "route[visit = A] by 1: A is on both route[1] and route[2]",
              "time[s = A] by 1: 101 is above the high bound 100", "time[s = B] by 1: the plan gives it no value",
              "n[j = 1, k = 1] by 0.5: 1.5 is not an integer", "n[j = 2, k = 1] by 2: -2 is below the low bound 0"});
  CHECK_THROWS_AS(evaluate(instance, Plan{}), Error);
}

TEST_CASE("costs go by priority, and the lowest gives the objective") {
  const Evaluation evaluation = evaluated(R"(
    maximize late: time[B]
    maximize missing: time[D]
    minimize fleet priority 1: count(used(route[v]) for v in vehicles))");
  CHECK(evaluation.costs == std::vector<double>{1, -30});
  CHECK(evaluation.objective == 30);
  CHECK(evaluated("maximize late: time[B]\nminimize early: time[A]").objective == -20);
}

TEST_CASE("a reader takes bound names from outside, and sees the initial plan") {
  Instance instance = line_with("rule stay[s in stops]: vehicle(s) == initial(vehicle(s))");
  instance.initial = plan_of(instance, {{a}, {b}});
  const Plan plan = plan_of(instance, {{a, b, c}, {}});
  const RuleDeclaration& rule = instance.program->rules[0];
  PlanReader reader(instance, plan);
  const auto holds_for = [&](int stop) {
    std::vector<double> slots(instance.program->slot_count);
    slots[rule.indices[0].slot] = stop;
    return reader.value(rule.condition, slots);
  };
  CHECK(holds_for(a) == 1);
  CHECK(holds_for(b) == 0);
  CHECK(is_absent(holds_for(c)));
}

TEST_CASE("a declared visit reads its row's data, and a second family serves on its own") {
  const Instance instance = line_with(R"(
    optional visits again[k in 1..2] of D
    var tour: sequence of stops
    var pick[s in stops, k in 1..1]: int in 0..9
    output seen: count(x in again and x.must and pick[x, 1] == 7 for x in tour)
    output when: time[again[2]]
    output known: served(again[2]) or served(again[3], tour))");
  const int second = instance.visits[0].visits[1];
  Plan plan = instance.empty_plan();
  plan.routes[1] = {{a, second}};
  plan.values[0][second] = 5;
  plan.values[1][d] = 7;
  const std::vector<OutputValue> outputs = evaluate(instance, plan).outputs;
  CHECK(outputs[0].value == 1);
  CHECK(outputs[1].value == 5);
  CHECK(outputs[2].value == 0);
}

}  // namespace
}  // namespace seqcp::test
