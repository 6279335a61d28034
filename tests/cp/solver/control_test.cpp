#include <fmt/format.h>

#include <thread>

#include "tests/cp/solver/scenario.hpp"

namespace seqcp::test {
namespace {

/// Too large to be proved.
Instance busy_day(const std::string& statements = "") {
  std::string stops = "id,x,y\n0,0,0\n";
  std::string requests = "pickup,drop\n";
  for (int stop = 1; stop <= 80; ++stop) {
    stops += fmt::format("{},{},{}\n", stop, stop * 37 % 101, stop * stop % 89);
    if (stop % 2 == 0) requests += fmt::format("{},{}\n", stop - 1, stop);
  }
  return darp_with(
      statements,
      csv_data({{"stops", stops}, {"requests", requests}, {"vehicles", "start,end,seats\n0,0,3\n0,0,3\n"}}));
}

TEST_CASE("a stop ends the search on all its threads, and keeps the best plan") {
  const Instance instance = busy_day();
  std::stop_source source;
  std::vector<Progress> seen;
  SolveOptions options;
  options.threads = GENERATE(1, 3);
  options.exact = GENERATE(false, true);
  options.time_limit = 1e6;
  options.stop = source.get_token();
  options.on_progress = [&](const Progress& progress) {
    seen.push_back(progress);
    if (progress.moves > 0) source.request_stop();
  };
  const Result result = solve(instance, options);
  CHECK(result.status == Status::feasible);
  REQUIRE(seen.size() >= 2);
  CHECK(seen.front().improved);
  CHECK(seen.back().objective == result.evaluation.objective);
}

TEST_CASE("a search that is stopped before it starts claims nothing") {
  std::stop_source source;
  source.request_stop();
  SolveOptions options;
  options.exact = true;
  options.stop = source.get_token();
  const Status status = solve(busy_day(), options).status;
  CHECK((status == Status::unknown || status == Status::feasible));
}

TEST_CASE("a run that is stopped before its search keeps an initial plan that breaks a rule") {
  const Plan saved = *solve_briefly(busy_day(), 100).plan;
  // Where stops are optional, the plan that serves nothing holds.
  const std::string optional =
      GENERATE("", "drop served\nminimize missed: 1000 * count(not served(s) for s in stops)\n");
  Instance instance = busy_day(optional + "rule short[v in vehicles]: length(route[v], travel) <= 100");
  instance.initial = saved;
  std::stop_source source;
  source.request_stop();
  SolveOptions options;
  options.stop = source.get_token();
  const Result result = solve(instance, options);
  CHECK(result.status == Status::unknown);
  REQUIRE(result.plan);
  CHECK(result.plan->routes == saved.routes);
  CHECK(result.evaluation.violations.at(0).rule == "short");
}

TEST_CASE("several threads may load and solve at once, and each gets the plan that it would get alone") {
  const Instance shared = busy_day();
  const Plan alone = *solve_briefly(shared, 300).plan;
  std::array<Result, 4> results;
  {
    std::vector<std::jthread> callers;
    for (std::size_t i = 0; i < results.size(); ++i) {
      callers.emplace_back(
          [&, i] { results[i] = i < 2 ? solve_briefly(shared, 300) : solve_briefly(darp_with(""), 300); });
    }
  }
  for (std::size_t i = 0; i < results.size(); ++i) {
    CHECK(results[i].status == (i < 2 ? Status::feasible : Status::optimal));
    if (i < 2) CHECK(results[i].plan->routes == alone.routes);
  }
}

}  // namespace
}  // namespace seqcp::test
