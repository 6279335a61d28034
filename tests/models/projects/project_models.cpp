#include <fmt/format.h>
#include <fmt/ranges.h>

#include <random>

#include "cp/data/bind/instantiate.hpp"
#include "cp/solver/solve.hpp"
#include "models/load.hpp"
#include "tests/catch.hpp"
#include "tests/files.hpp"
#include "tests/models/projects/project_search.hpp"
#include "tests/models/projects/project_statement.hpp"

namespace seqcp::test::project {
namespace {

std::string tables_of(const Problem& problem) {
  std::vector<std::string> activities;
  std::vector<std::string> demands;
  for (const Activity& own : problem.activities) {
    const std::string money =
        problem.capital ? fmt::format(R"(,"cost":{},"gain":{},"delay":{})", own.cost, own.gain, own.delay) : "";
    activities.push_back(fmt::format(R"({{"duration":{}{}}})", own.duration, money));
    for (std::size_t k = 0; k < own.demands.size(); ++k) {
      demands.push_back(
          fmt::format(R"({{"activity":{},"resource":{},"amount":{}}})", activities.size(), k + 1, own.demands[k]));
    }
  }
  std::vector<std::string> precedences;
  for (const auto& [i, j] : problem.precedences)
    precedences.push_back(fmt::format(R"({{"before":{},"after":{}}})", i + 1, j + 1));
  return fmt::format(R"({{"activities":[{}],"resources":[{{"capacity":{}}}],"demands":[{}],"precedences":[{}]{}}})",
                     fmt::join(activities, ","), fmt::join(problem.capacities, R"(},{"capacity":)"),
                     fmt::join(demands, ","), fmt::join(precedences, ","),
                     problem.travel.empty() ? "" : fmt::format(R"(,"lag":{})", problem.travel));
}

std::string progen_file_of(const Problem& problem) {
  std::string arcs;
  std::string modes;
  for (int i = 0; i < problem.size(); ++i) {
    std::vector<int> successors;
    std::string gaps;
    for (const StartLag& lag : problem.start_lags) {
      if (lag.from != i) continue;
      successors.push_back(lag.to);
      gaps += fmt::format(" [{}]", lag.gap);
    }
    arcs += fmt::format("{} 1 {} {}{}\n", i, successors.size(), fmt::join(successors, " "), gaps);
    modes +=
        fmt::format("{} 1 {} {}\n", i, problem.activities[i].duration, fmt::join(problem.activities[i].demands, " "));
  }
  return fmt::format("{} {} 0 0\n{}{}{}\n", problem.size() - 2, problem.capacities.size(), arcs, modes,
                     fmt::join(problem.capacities, " "));
}

std::string text_of(const Problem& problem) {
  return problem.start_lags.empty() ? tables_of(problem) : progen_file_of(problem);
}

Instance instance_of(const std::string& model, const Problem& problem) {
  Data data = load_data({Scratch().write("case.json", text_of(problem))});
  if (problem.capital) data.params["capital"] = std::to_string(*problem.capital);
  return instantiate(load_model(model).check(), data);
}

std::optional<int> checked_makespan(const Problem& problem, const Plan& plan) {
  const std::vector<int> starts(plan.values[0].begin(), plan.values[0].begin() + problem.size());
  std::vector<Grid> flows;
  if (!problem.travel.empty()) {
    flows.assign(problem.capacities.size(), Grid(problem.size(), std::vector<int>(problem.size())));
    auto cell = plan.values[1].begin();
    for (Grid& flow : flows) {
      for (std::vector<int>& row : flow) {
        for (int& units : row) units = static_cast<int>(*cell++);
      }
    }
  }
  return makespan(problem, starts, flows);
}

class Generator {
 public:
  explicit Generator(int seed) : random_(seed) {}

  Problem draw(const std::string& model) {
    const bool has_dummies = model == "rcpsp-max" || model == "rcpsp-lags";
    Problem problem{{}, {between(2, 3), between(1, 3)}};
    for (int i = 0; i < (model == "rcpsp" ? 6 : 4); ++i) {
      Activity& own = problem.activities.emplace_back();
      own.duration = between(0, 5) == 0 ? 0 : between(1, 3);
      for (const int capacity : problem.capacities) own.demands.push_back(between(0, capacity));
    }
    if (between(0, 9) == 0) problem.activities[0].demands[0] = problem.capacities[0] + 1;
    if (has_dummies) {
      problem.activities.insert(problem.activities.begin(), {0, {0, 0}});
      problem.activities.push_back({0, {0, 0}});
    }
    if (model == "rcpsp-max") return with_start_lags(problem);
    for (int i = 0; i < problem.size(); ++i) {
      for (int j = i + 1; j < problem.size(); ++j) {
        if (between(0, 5) == 0) problem.precedences.emplace_back(i, j);
      }
    }
    if (model == "rcpsp-lags") return with_travel(problem);
    return model == "rcpsp-finance" ? with_account(problem) : problem;
  }

 private:
  int between(int low, int high) { return low + static_cast<int>(random_() % (high - low + 1)); }

  /// Some activities may end after the last one starts.
  Problem with_start_lags(Problem problem) {
    const int last = problem.size() - 1;
    for (int i = 1; i < last; ++i) {
      problem.start_lags.push_back({0, i, between(0, 1)});
      problem.start_lags.push_back({i, last, between(0, 3) == 0 ? 0 : problem.activities[i].duration});
      for (int j = 0; j < last; ++j) {
        if (j != i && between(0, 3) == 0) problem.start_lags.push_back({i, j, j < i ? -between(0, 6) : between(-2, 3)});
      }
    }
    return problem;
  }

  Problem with_travel(Problem problem) {
    problem.travel.assign(problem.size(), std::vector<int>(problem.size()));
    for (std::vector<int>& row : problem.travel) {
      for (int& lag : row) lag = std::max(0, between(-2, 4));
    }
    problem.travel.front().back() = 50;
    return problem;
  }

  Problem with_account(Problem problem) {
    for (Activity& own : problem.activities) {
      own.cost = between(0, 5);
      own.gain = between(0, 6);
      own.delay = between(0, 2);
    }
    problem.capital = between(2, 6);
    return problem;
  }

  std::mt19937 random_;
};

constexpr int time_scale = 1009;

/// Its optimum is `time_scale` times as long. Such numbers are too large for a table of the use at each time.
Problem enlarged(Problem problem) {
  constexpr int unit_scale = 100'003;
  for (Activity& own : problem.activities) {
    own.duration *= time_scale;
    own.delay *= time_scale;
    for (int& demand : own.demands) demand *= unit_scale;
  }
  for (int& capacity : problem.capacities) capacity *= unit_scale;
  for (StartLag& lag : problem.start_lags) lag.gap *= time_scale;
  for (std::vector<int>& row : problem.travel) {
    for (int& lag : row) lag *= time_scale;
  }
  return problem;
}

void expect_optimum(const std::string& model, const Problem& problem, std::optional<int> optimum, Search search) {
  CAPTURE(text_of(problem), problem.capital.value_or(-1), optimum.value_or(-1));
  const std::optional<Found> found = best_plan(instance_of(model, problem), search);
  CHECK(found.has_value() == optimum.has_value());
  if (!found || !optimum) return;
  CHECK(found->objective == *optimum);
  CHECK(checked_makespan(problem, found->plan) == optimum);
}

void compare_with_brute_force(Search search) {
  const std::string model = GENERATE("rcpsp", "rcpsp-max", "rcpsp-lags", "rcpsp-finance");
  constexpr int cases = 16;
  // Proofs over flows or an account are too slow on large numbers.
  const bool takes_large_numbers = search == Search::local || model == "rcpsp" || model == "rcpsp-max";
  int infeasible = 0;
  for (int seed = 1; seed <= cases; ++seed) {
    CAPTURE(model, seed);
    const Problem problem = Generator(seed).draw(model);
    const std::optional<int> optimum = least_makespan(problem);
    infeasible += optimum ? 0 : 1;
    expect_optimum(model, problem, optimum, search);
    if (takes_large_numbers && seed % 2 == 0)
      expect_optimum(model, enlarged(problem), optimum ? *optimum * time_scale : optimum, search);
  }
  CHECK(infeasible > 0);
  CHECK(infeasible <= cases / 2);
}

TEST_CASE("local search finds the shortest schedule of tiny projects", "[project]") {
  compare_with_brute_force(Search::local);
}

TEST_CASE("proofs agree with brute force on tiny projects", "[project]") { compare_with_brute_force(Search::exact); }

TEST_CASE("activities that take no time cannot get their units from each other in a circle", "[project]") {
  // The one unit is busy until 5. From the source it would reach the two instants at once, but then be 9 from its work.
  const Problem problem{
      .activities = {{0, {0}}, {5, {1}}, {0, {1}}, {0, {1}}, {0, {0}}},
      .capacities = {1},
      .travel = {{0, 0, 0, 0, 0}, {0, 0, 2, 3, 0}, {0, 9, 0, 0, 0}, {0, 9, 0, 0, 0}, {0, 0, 0, 0, 0}}};
  const Grid circle{{0, 1, 0, 0, 0}, {0, 0, 0, 0, 1}, {0, 0, 0, 1, 0}, {0, 0, 1, 0, 0}, {0, 0, 0, 0, 0}};
  CHECK_FALSE(makespan(problem, std::vector{0, 0, 0, 0, 5}, {circle}));
  CHECK(least_makespan(problem) == 7);
  expect_optimum("rcpsp-lags", problem, 7, GENERATE(Search::local, Search::exact));
}

TEST_CASE("rcpsp-max counts from its first activity to the start of its last", "[project]") {
  // Activity 1 runs on after the end, and must start 2 ahead of the first activity in the second case.
  Problem problem{
      .activities = {{0, {0}}, {9, {1}}, {0, {0}}}, .capacities = {1}, .start_lags = {{0, 1, 1}, {1, 2, 3}}};
  const Search search = GENERATE(Search::local, Search::exact);
  expect_optimum("rcpsp-max", problem, 4, search);
  problem.start_lags[0] = {1, 0, 2};
  expect_optimum("rcpsp-max", problem, std::nullopt, search);
}

TEST_CASE("no rule of the project models is left to formulas", "[project]") {
  const std::string model = GENERATE("rcpsp", "rcpsp-max", "rcpsp-lags", "rcpsp-finance");
  Problem problem{.activities = {{0, {0}}, {2, {1}, 1, 2, 1}, {3, {2}, 2, 0, 0}, {1, {1}}, {0, {0}}},
                  .capacities = {2},
                  .precedences = {{1, 3}}};
  if (model == "rcpsp-max") problem.start_lags = {{0, 1, 0}, {1, 2, 1}, {2, 1, -4}, {2, 4, 3}};
  if (model == "rcpsp-lags") problem.travel.assign(problem.size(), std::vector<int>(problem.size(), 1));
  if (model == "rcpsp-finance") problem.capital = 1;
  SolveOptions options;
  options.moves = 10;
  const std::vector<Statistics::Rule> rules = solve(instance_of(model, problem), options).statistics.rules;
  CHECK(rules.size() >= 4);
  for (const Statistics::Rule& rule : rules) {
    CAPTURE(model, rule.name, rule.level);
    CHECK((rule.level == "decoder" || rule.level == "route"));
  }
}

}  // namespace
}  // namespace seqcp::test::project
