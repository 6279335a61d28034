#include <fmt/format.h>

#include <algorithm>

#include "propagators/core/random.hpp"
#include "tests/cp/solver/scenario.hpp"

namespace seqcp::test {
namespace {

TEST_CASE("lateness ranks the gaps, so that a few moves sort eighty jobs by Smith's rule") {
  Random random(3);
  std::vector<std::pair<int, int>> jobs(80);
  std::string table = "minutes,weight\n";
  for (auto& [minutes, weight] : jobs) {
    minutes = 1 + random.below(30);
    weight = 1 + random.below(9);
    table += fmt::format("{},{}\n", minutes, weight);
  }
  std::ranges::sort(jobs, [](auto a, auto b) { return a.first * b.second < b.first * a.second; });
  int clock = 0;
  int optimum = 0;
  for (const auto& [minutes, weight] : jobs) optimum += weight * (clock += minutes);

  const Instance instance = bound(R"(table jobs(minutes: real, weight: real)
matrix setup[a in jobs, b in jobs] = 0
var order: sequence of jobs
var start[jobs]: real in 0..inf
rule served: partition(order)
rule timing: transition_times(order, start, jobs.minutes, setup)
minimize waiting: sum(j.weight * (start[j] + j.minutes) for j in jobs))",
                                  csv_data({{"jobs", table}}));
  CHECK(solve_briefly(instance, 200).evaluation.objective == Approx(optimum));
}

}  // namespace
}  // namespace seqcp::test
