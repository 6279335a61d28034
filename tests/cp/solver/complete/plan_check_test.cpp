// SEQCP_CHECK_CASES=5000 build/tests/cp_solver "check_plan agrees*" runs more cases.

#include <fmt/format.h>

#include <cstdlib>
#include <map>
#include <numeric>

#include "cp/model/program.hpp"
#include "tests/cp/solver/random/brute_force.hpp"
#include "tests/cp/solver/random/random_case.hpp"
#include "tests/cp/solver/scenario.hpp"

namespace seqcp::test {
namespace {

using Verdict = PlanCheck::Verdict;

constexpr int day_vans = 10;
constexpr int stops_a_van = 12;

/// Van v can serve the stops 12 v + 1 to 12 v + 12 in order, from 8:00 on and about an hour apart. No other order
/// keeps the windows. It must rest once in between, and cannot leave before its goods are released.
Instance long_day() {
  std::string stops = "id,x,y,open,close,release\n0,0,0,0,2000,0\n";
  std::string vehicles = "id,start\n";
  for (int van = 0; van < day_vans; ++van) {
    vehicles += fmt::format("{},0\n", van);
    for (int place = 1; place <= stops_a_van; ++place) {
      const int open = 480 + 60 * place + (place > 2 + van % 8 ? 45 : 0);
      stops += fmt::format("{},{},{},{},{},{}\n", van * stops_a_van + place, 50 * place, van % 3, open, open + 10,
                           400 + place);
    }
  }
  Model model;
  model.add(R"(
    table stops(x: real, y: real, open: time, close: time, release: time)
    table vehicles(start: stops)
    matrix travel[stops, stops] = euclidean(stops.x, stops.y)
    var route[v in vehicles]: sequence of stops from v.start to v.start
    var time[s in stops]: time in s.open..s.close
    var rest[s in stops]: bool
    quantity left along route[v] from time[route[v].start] step (a, b): left[a]
    quantity worked along route[v] from 0 step (a, b): (if rest[b] then 0 else worked[a]) + 1
    rule served: partition(route)
    rule timing[v in vehicles, (a, b) in legs(route[v])]: time[b] >= time[a] + 10 + travel[a, b] + 45 * rest[b]
    rule released[s in stops]: left[s] >= s.release
    rule rested[v in vehicles, s in route[v]]: worked[s] <= 10
    rule one_rest[v in vehicles]: count(rest[s] for s in route[v]) <= 1
    minimize spread: max(time[route[v].end] for v in vehicles) - min(time[route[v].start] for v in vehicles))");
  return instantiate(model.check(), csv_data({{"stops", stops}, {"vehicles", vehicles}}));
}

Plan routes_of_long_day(const Instance& instance) {
  std::vector<std::vector<int>> routes(day_vans, std::vector<int>(stops_a_van));
  for (int van = 0; van < day_vans; ++van) std::iota(routes[van].begin(), routes[van].end(), van * stops_a_van + 1);
  return plan_with_routes(instance, routes);
}

TEST_CASE("check_plan finds times and rests for many routes") {
  const Instance instance = long_day();
  const PlanCheck check = check_plan(instance, routes_of_long_day(instance));
  CHECK(check.verdict == Verdict::holds);
  CHECK(evaluate(instance, check.plan).holds());
  CHECK(check.plan.routes == routes_of_long_day(instance).routes);
}

TEST_CASE("moving a stop blames only the route that cannot take it") {
  const Instance instance = long_day();
  Plan plan = routes_of_long_day(instance);
  std::vector<int>& taker = plan.routes[0][7];
  taker.push_back(plan.routes[0][3].front());
  plan.routes[0][3].erase(plan.routes[0][3].begin());
  const PlanCheck check = check_plan(instance, plan);
  CHECK(check.verdict == Verdict::broken);
  REQUIRE(!check.blamed.empty());
  CHECK(check.blamed.size() == check.evaluation.violations.size());
  for (const Violation& violation : check.blamed) {
    CAPTURE(violation.rule, violation.row);
    CHECK((violation.row == fmt::format("s = {}", taker.back()) || violation.row.starts_with("v = 7")));
  }
}

TEST_CASE("a run without time keeps an initial plan that has only routes") {
  Instance instance = long_day();
  instance.initial = routes_of_long_day(instance);
  SolveOptions options;
  options.time_limit = 0;
  CHECK(solve(instance, options).plan->routes == instance.initial->routes);
}

TEST_CASE("solve completes an initial plan that has only routes") {
  Instance instance = long_day();
  instance.initial = routes_of_long_day(instance);
  CHECK(solve_briefly(instance, 0).solved());
}

TEST_CASE("check_plan refutes a cycle of times without an end, and gives the least miss") {
  const Instance instance = darp_with(R"(rule opens: time[stops[2]] >= 500
    replace rule shift[v in vehicles]: time[route[v].end] - time[route[v].start] <= 79.99)");
  const PlanCheck check = check_plan(instance, plan_with_routes(instance, {{1, 2, 3, 4}}));
  CHECK(check.verdict == Verdict::broken);
  REQUIRE(check.blamed.size() == 1);
  CHECK(check.blamed[0].rule == "shift");
  CHECK(check.blamed[0].amount == Approx(0.01).margin(1e-5));
}

TEST_CASE("check_plan shares out real amounts") {
  const Instance instance = darp_with(R"(var charge[s in stops]: real in 0..7.5
    rule charged[v in vehicles]: sum(charge[s] for s in route[v]) == 20.25
    rule charging[v in vehicles, (a, b) in legs(route[v])]: time[b] >= time[a] + 2 * charge[a] + travel[a, b]
    rule prompt: time[stops[3]] <= 41)");
  CHECK(check_plan(instance, plan_with_routes(instance, {{1, 2, 3, 4}})).verdict == Verdict::holds);
}

TEST_CASE("check_plan finds or refutes values under round, exp and pow") {
  const auto [rule, verdict] = GENERATE(table<std::string, Verdict>({
      {"pow(n, 3) == -27", Verdict::holds},
      {"pow(n, 2) == 8", Verdict::broken},
      {"pow(n, 0.5) > 10", Verdict::holds},  // absent for a negative n
      {"pow(abs(n), 0.5) > 10", Verdict::broken},
      {"round(amount) == 7 and exp(amount) < 1000", Verdict::holds},
      {"exp(amount) < 0.5", Verdict::broken},
  }));
  CAPTURE(rule);
  const Instance instance = darp_with("var n: int in -5..5\nvar amount: real in 0..20\nrule curved: " + rule);
  CHECK(check_plan(instance, plan_with_routes(instance, {{1, 2, 3, 4}})).verdict == verdict);
}

TEST_CASE("a load that does not fit blames only its own van") {
  Model model;
  model.add(R"(
    table stops(at: int)
    table vans(long: int)
    table items(stop: stops, w: int, h: int)
    var route[v in vans]: sequence of stops
    var x[i in items]: int in 0..4
    var y[i in items]: int in 0..4
    rule served: partition(route)
    rule apart[v in vans]: nooverlap([x[i] for i in items where vehicle(i.stop) == v], items.w, y, items.h)
    rule inside[i in items]: x[i] + i.w <= vehicle(i.stop).long and y[i] + i.h <= 2)");
  const Instance instance = instantiate(
      model.check(), csv_data({{"stops", "id,at\n0,0\n1,0\n2,0\n3,0\n4,0\n"},
                               {"vans", "id,long\nA,4\nB,4\n"},
                               {"items", "stop,w,h\n0,1,1\n0,1,1\n0,2,1\n1,1,2\n1,1,2\n2,2,2\n3,2,2\n4,2,2\n"}}));
  const PlanCheck check = check_plan(instance, plan_with_routes(instance, {{0, 1}, {2, 3, 4}}));
  CHECK(check.verdict == Verdict::broken);
  for (const Violation& violation : check.blamed) CHECK(violation.row == "v = B");
}

/// No ten of the weights reach the sum and any eleven pass it, which only counting would show.
const std::string hard_choice = R"(var pick[k in 1..60]: bool
  rule exact: sum(sqrt(1000 + k) * pick[k] for k in 1..60) == 337)";

TEST_CASE("check_plan blames no rule when its work runs out") {
  const Instance instance = darp_with(hard_choice);
  SECTION("on routes that hold") {
    const PlanCheck check = check_plan(instance, plan_with_routes(instance, {{1, 2, 3, 4}}));
    CHECK(check.verdict == Verdict::undecided);
    CHECK(check.blamed.empty());
  }
  SECTION("beside a rule that is broken") {
    const PlanCheck check = check_plan(instance, plan_with_routes(instance, {{2, 1, 3, 4}}));
    CHECK(check.verdict == Verdict::broken);
    REQUIRE(check.blamed.size() == 1);
    CHECK(check.blamed[0].rule == "paired");
  }
}

bool extends(const Plan& whole, const Plan& part) {
  const auto agree = [](const std::vector<double>& all, const std::vector<double>& some) {
    return std::ranges::equal(all, some, [](double a, double b) { return is_absent(b) || a == b; });
  };
  return whole.routes == part.routes && std::ranges::equal(whole.values, part.values, agree);
}

/// The plan without some or all of its values, and perhaps with its routes reversed.
Plan with_gaps(Plan plan, Random& random) {
  const bool keeps_some = random.below(2) == 0;
  for (std::vector<double>& cells : plan.values) {
    for (double& value : cells) value = keeps_some && random.below(3) == 0 ? value : absent;
  }
  for (auto& family : plan.routes) {
    for (std::vector<int>& route : family) {
      if (random.below(4) == 0) std::ranges::reverse(route);
    }
  }
  return plan;
}

TEST_CASE("check_plan agrees with brute force on random models", "[fuzz]") {
  constexpr std::size_t most_plans = 3000;
  const char* cases = std::getenv("SEQCP_CHECK_CASES");
  std::map<Verdict, int> counts;
  for (int seed = 0; seed < (cases == nullptr ? 200 : std::stoi(cases)); ++seed) {
    Random random(seed);
    const RandomCase sample = seed % 5 == 0 ? draw_decoded_case(random) : draw_case(random, seed % 2 == 0);
    const Instance instance = sample.instance();
    const bool integer = std::ranges::none_of(instance.program->variables,
                                              [](const auto& variable) { return variable.type.kind == Kind::real; });
    std::vector<Plan> plans;
    const auto list = [&](const Plan& plan) {
      plans.push_back(plan);
      return plans.size() <= most_plans;
    };
    if (!for_each_plan(instance, {sample.all_served, sample.timed}, list) || plans.empty()) continue;
    std::vector<Plan> holding;
    std::ranges::copy_if(plans, std::back_inserter(holding),
                         [&](const Plan& plan) { return evaluate(instance, plan).holds(); });
    for (int trial = 0; trial < 10; ++trial) {
      const std::vector<Plan>& source = trial % 2 == 0 && !holding.empty() ? holding : plans;
      const Plan plan = with_gaps(source[random.below(static_cast<int>(source.size()))], random);
      const bool can_hold = std::ranges::any_of(holding, [&](const Plan& other) { return extends(other, plan); });
      const PlanCheck check = check_plan(instance, plan);
      INFO("seed " << seed << "\n" << sample.text() << "\n" << plan_to_json(instance, plan).dump());
      ++counts[check.verdict];
      REQUIRE(extends(check.plan, plan));
      REQUIRE((check.verdict == Verdict::holds) == evaluate(instance, check.plan).holds());
      REQUIRE((check.verdict == Verdict::broken) == !check.blamed.empty());
      // Real values may hold where no integers do.
      if (can_hold || integer) REQUIRE(check.verdict == (can_hold ? Verdict::holds : Verdict::broken));
    }
  }
  CHECK(counts[Verdict::holds] > 100);
  CHECK(counts[Verdict::broken] > 100);
  CHECK(counts[Verdict::undecided] * 100 < counts[Verdict::broken]);
}

}  // namespace
}  // namespace seqcp::test
