// Proofs on projects, packings and loaded routes, with no help from local search. Each is compared with the same model
// in plain formulas, or with a schedule's definition.

#include <fmt/format.h>

#include "cp/solver/exact/prover.hpp"
#include "propagators/core/random.hpp"
#include "tests/cp/solver/scenario.hpp"

namespace seqcp::test {
namespace {

using Tables = std::vector<std::pair<std::string, std::string>>;

Instance instance_of(const std::string& name, const std::string& statements, const Tables& tables) {
  Model model = load_model(name);
  model.add(statements);
  return instantiate(model.check(), csv_data(tables));
}

/// The costs of the best plan; nothing if there is none.
std::optional<std::vector<double>> proved_costs(const Instance& instance) {
  solver::Incumbent incumbent(instance, {});
  REQUIRE(solver::Prover(incumbent).run({}, 2000000) == solver::Prover::State::proved);
  return incumbent.has_plan() ? std::optional(incumbent.best()->evaluation.costs) : std::nullopt;
}

/// Tries all starts up to the horizon, with the evaluator as the definition.
std::optional<std::vector<double>> least_costs(const Instance& instance, int count, int horizon) {
  Plan plan = instance.empty_plan();
  std::vector<double>& starts = plan.values[0];
  std::ranges::fill(starts, 0);
  for (int task = 0; task < count; ++task) plan.routes[0][0].push_back(task);
  std::optional<std::vector<double>> least;
  for (int task = 0; task < count;) {
    const Evaluation evaluation = evaluate_rules(instance, plan);
    if (evaluation.holds() && (!least || evaluation.costs < *least)) least = evaluation.costs;
    for (task = 0; task < count && ++starts[task] > horizon; ++task) starts[task] = 0;
  }
  return least;
}

TEST_CASE("a project's proof agrees with trying all starts, whatever else reads them") {
  const std::string side = GENERATE(
      "", "rule wait: start[activities[1]] >= 4", "rule late: start[activities[1]] + start[activities[2]] >= 13",
      "rule apart: finish(activities[1]) <= start[activities[2]] or finish(activities[2]) + 1 <= start[activities[1]]",
      "replace minimize makespan: sum(abs(finish(a) - 5) for a in activities)",
      "maximize spare priority -1: start[activities[3]]",
      "rule cash: reservoir(1, start, [-1 for a in activities], [finish(a) + 1 for a in activities], "
      "[1 for a in activities])");
  Random random(side.size());
  for (int trial = 0; trial < 12; ++trial) {
    Tables tables{{"activities", "id,duration\n"},
                  {"demands", "activity,resource,amount\n"},
                  {"lags", "from,to,gap\n"},
                  {"resources", "id,capacity\n1,4\n"},
                  {"precedences", "before,after\n"}};
    for (int task = 1; task <= 3; ++task) {
      tables[0].second += fmt::format("{},{}\n", task, random.between(task == 1 ? 1 : 0, 3));
      tables[1].second += fmt::format("{},1,{}\n", task, random.between(1, 3));
      if (random.chance(0.6))
        tables[2].second += fmt::format("{},{},{}\n", task, 1 + (task + random.below(2)) % 3, random.between(-3, 2));
    }
    CAPTURE(side, tables[0].second, tables[1].second, tables[2].second);
    const Instance instance = instance_of("rcpsp-max", "replace param horizon: int = 10\n" + side, tables);
    CHECK(proved_costs(instance) == least_costs(instance, 3, 10));
  }
}

TEST_CASE("lags that force an overload are refuted at once, however far the horizon") {
  const Instance instance = instance_of("rcpsp-max", "minimize flow: sum(start)",
                                        {{"activities", "id,duration\n1,5\n2,5\n3,5\n"},
                                         {"demands", "activity,resource,amount\n1,1,1\n2,1,1\n3,1,1\n"},
                                         {"lags", "from,to,gap\n1,2,-2\n2,1,-2\n2,3,-2\n3,2,-2\n"},
                                         {"resources", "id,capacity\n1,2\n"},
                                         {"precedences", "before,after\n"}});
  solver::Incumbent incumbent(instance, {});
  CHECK(solver::Prover(incumbent).run({}, 10) == solver::Prover::State::proved);
  CHECK(!incumbent.has_plan());
}

/// The items' sizes are columns `width` and `height`.
std::string random_items(Random& random, int count) {
  std::string items = "id,width,height\n";
  for (int item = 1; item <= count; ++item)
    items += fmt::format("{},{},{}\n", item, random.between(1, 3), random.between(1, 3));
  return items;
}

const std::string clear_of = R"(
let clear(i, j) = x[i] + size_x(i) <= x[j] or x[j] + size_x(j) <= x[i]
  or y[i] + size_y(i) <= y[j] or y[j] + size_y(j) <= y[i]
)";

TEST_CASE("a strip's proof agrees with that of its plain formulas, whatever else reads the places") {
  const std::string side = GENERATE(
      "", "replace param rotation = true", "rule wall: x[items[1]] + size_x(items[1]) == width and y[items[2]] >= 1",
      "rule off: x[items[1]] == x[items[2]] + 1", "minimize left priority -1: x[items[3]] - y[items[1]]",
      "drop packed\nmaximize kept: 2 * count(served(i) for i in items)");
  Random random(side.size());
  for (int trial = 0; trial < 8; ++trial) {
    const Tables tables{{"items", random_items(random, 3)}, {"containers", "width\n4\n"}};
    const std::string model = "replace param height: int = 5\n" + side + clear_of;
    CAPTURE(side, tables[0].second);
    CHECK(proved_costs(instance_of("strip-packing", model, tables)) ==
          proved_costs(instance_of(
              "strip-packing", model + "replace rule apart[i in items, j in items where i < j]: clear(i, j)", tables)));
  }
}

TEST_CASE("a proof of the fewest bins agrees with that of its plain formulas") {
  const std::string side = GENERATE("", "replace param rotation = true", "rule off: x[items[1]] == x[items[2]] + 1",
                                    "rule last: vehicle(items[1]).number == 3");
  Random random(side.size());
  for (int trial = 0; trial < 6; ++trial) {
    const Tables tables{{"items", random_items(random, 3)}, {"containers", "width,height\n4,3\n"}};
    const std::string plain =
        "replace rule apart[i in items, j in items where i < j]: vehicle(i) != vehicle(j) or clear(i, j)";
    CAPTURE(side, tables[0].second);
    CHECK(proved_costs(instance_of("bin-packing", side, tables)) ==
          proved_costs(instance_of("bin-packing", side + clear_of + plain, tables)));
  }
}

TEST_CASE("a proof that starts one bin too high finds the bins that were cut into its items") {
  Random random(4);
  for (int trial = 0; trial < 5; ++trial) {
    std::string items = "width,height\n";
    for (int bin = 0; bin < 4; ++bin) {
      const int width = random.between(2, 8);
      const int height = random.between(2, 8);
      items += fmt::format("{0},10\n{1},{2}\n{1},{3}\n", 10 - width, width, height, 10 - height);
    }
    CAPTURE(items);
    const Instance instance =
        instance_of("bin-packing", "", {{"items", items}, {"containers", "width,height\n10,10\n"}});
    solver::Incumbent first(instance, {});
    REQUIRE(solver::Prover(first).run({}, 100000) == solver::Prover::State::proved);
    Plan worse = first.best()->plan;
    worse.routes[0].back().push_back(worse.routes[0].front().back());
    worse.routes[0].front().pop_back();
    solver::Incumbent incumbent(instance, {});
    incumbent.offer(incumbent.evaluate(complete(instance, worse)));
    REQUIRE(incumbent.has_plan());
    REQUIRE(incumbent.best()->evaluation.objective == 5);
    REQUIRE(solver::Prover(incumbent).run({}, 100000) == solver::Prover::State::proved);
    CHECK(incumbent.best()->evaluation.objective == 4);
  }
}

TEST_CASE("a proof of loaded routes agrees with that of their plain formulas") {
  const bool sequential = GENERATE(false, true);
  const std::string model = fmt::format("replace param sequential = {}\n", sequential);
  const std::string plain = R"(
let behind(i, j) = x[i] + size_x(i) <= x[j] and (not sequential or position(j.stop) <= position(i.stop))
replace rule apart[i in items, j in items where i < j]: vehicle(i.stop) != vehicle(j.stop)
  or behind(i, j) or behind(j, i) or y[i] + size_y(i) <= y[j] or y[j] + size_y(j) <= y[i])";
  Random random(3);
  for (int trial = 0; trial < 10; ++trial) {
    Tables tables{{"items", "stop,length,width\n"},
                  {"stops", "id,x,y,demand\n0,0,0,0\n1,10,0,1\n2,10,10,1\n3,0,10,1\n"},
                  {"vehicles", "depot,capacity,length,width\n0,9,4,3\n0,9,3,2\n"}};
    for (const int stop : {1, 2, 3, random.between(1, 3)})
      tables[0].second += fmt::format("{},{},{}\n", stop, random.between(1, 3), random.between(1, 2));
    CAPTURE(sequential, tables[0].second);
    const auto costs = proved_costs(instance_of("2l-cvrp", model, tables));
    const auto expected = proved_costs(instance_of("2l-cvrp", model + plain, tables));
    REQUIRE(costs.has_value() == expected.has_value());
    if (costs) CHECK(costs->front() == Approx(expected->front()));
  }
}

TEST_CASE("the search ends once a plan meets the bound of the boxes' sizes") {
  std::string items = "width,height\n";
  for (int item = 0; item < 60; ++item) items += "4,4\n";
  const Result bins =
      solve_briefly(instance_of("bin-packing", "", {{"items", items}, {"containers", "width,height\n10,10\n"}}), 5000);
  CHECK(bins.status == Status::optimal);
  CHECK(bins.evaluation.objective == 15);
  CHECK(bins.statistics.moves < 1000);
  const Result strip =
      solve_briefly(instance_of("strip-packing", "", {{"items", items}, {"containers", "width\n10\n"}}), 5000);
  CHECK(strip.status == Status::optimal);
  CHECK(strip.evaluation.objective == 120);
  CHECK(strip.statistics.moves < 1000);
}

}  // namespace
}  // namespace seqcp::test
