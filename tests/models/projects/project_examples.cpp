#include <algorithm>
#include <array>

#include "cp/data/bind/instantiate.hpp"
#include "cp/solver/solve.hpp"
#include "models/load.hpp"
#include "tests/catch.hpp"
#include "tests/models/projects/project_search.hpp"
#include "tests/models/projects/project_statement.hpp"

namespace seqcp::test::project {
namespace {

using Starts = std::span<const int>;

enum Job : std::uint8_t { strip, wiring, plumbing, plaster, tiles, paint, windows, jobs };

/// examples/scheduling/flat.
const Problem flat{
    .activities = {{2, {2, 1}}, {3, {1, 0}}, {4, {2, 0}}, {2, {2, 0}}, {3, {1, 1}}, {2, {1, 0}}, {3, {1, 1}}},
    .capacities = {3, 1},
    .precedences = {{strip, wiring}, {strip, plumbing}, {wiring, plaster}, {plumbing, tiles}, {plaster, paint}}};

/// The latest date of any example, and then every activity in turn.
constexpr int horizon = 15 + 19;

int finish(Starts starts, int job) { return starts[job] + flat.activities[job].duration; }
bool has(Starts starts, Job job) { return job < starts.size(); }

std::optional<int> makespan_if(bool holds, Starts starts) {
  return holds ? std::optional(latest_finish(flat, starts)) : std::nullopt;
}

/// Solves the example by local search and by proof, and returns the optimum that brute force confirms.
int confirmed_optimum(const std::string& example, const Cost& cost) {
  const std::string folder = SEQCP_SOURCE_DIR "/examples/scheduling/";
  const Instance instance =
      instantiate(load_model(folder + example + "/model.seq").check(), load_data({folder + "flat", folder + example}));
  const std::optional<int> optimum = least_cost(flat, horizon, cost);
  REQUIRE(optimum);
  for (const Search search : {Search::local, Search::exact}) {
    CAPTURE(search);
    const std::optional<Found> found = best_plan(instance, search);
    REQUIRE(found);
    CHECK(found->objective == *optimum);
    const std::vector<int> starts(found->plan.values[0].begin(), found->plan.values[0].begin() + jobs);
    CHECK(makespan(flat, starts));
    CHECK(cost(starts) == optimum);
  }
  return *optimum;
}

TEST_CASE("the flat takes 11 days without side rules", "[project]") { CHECK(least_makespan(flat) == 11); }

TEST_CASE("the example with release dates and deadlines", "[project]") {
  const auto cost = [](Starts starts) {
    return makespan_if((!has(starts, plaster) || finish(starts, plaster) <= 9) &&
                           (!has(starts, tiles) || starts[tiles] >= 9) &&
                           (!has(starts, windows) || (starts[windows] >= 3 && finish(starts, windows) <= 7)),
                       starts);
  };
  CHECK(confirmed_optimum("deadlines", cost) == 14);
}

TEST_CASE("the example with weighted tardiness", "[project]") {
  const auto cost = [](Starts starts) {
    constexpr std::array due{2, 5, 6, 7, 9, 9, 5};
    constexpr std::array weight{1, 2, 1, 4, 2, 3, 2};
    int sum = 0;
    for (int job = 0; job < std::ssize(starts); ++job) sum += weight[job] * std::max(0, finish(starts, job) - due[job]);
    return sum;
  };
  CHECK(confirmed_optimum("tardiness", cost) == 15);
}

TEST_CASE("the example with activities that must not overlap", "[project]") {
  const auto cost = [](Starts starts) {
    const auto apart = [&](Job a, Job b) {
      return !has(starts, b) || finish(starts, a) <= starts[b] || finish(starts, b) <= starts[a];
    };
    return makespan_if(apart(wiring, plumbing) && apart(tiles, paint), starts);
  };
  CHECK(confirmed_optimum("no-overlap", cost) == 13);
}

TEST_CASE("the example with activities that start together", "[project]") {
  const auto cost = [](Starts starts) {
    return makespan_if(!has(starts, windows) || starts[windows] == starts[paint], starts);
  };
  CHECK(confirmed_optimum("start-together", cost) == 12);
}

bool could_start_earlier(Starts starts) {
  for (int job = 0; job < jobs; ++job) {
    std::vector<int> moved(starts.begin(), starts.end());
    --moved[job];
    if (makespan(flat, moved)) return true;
  }
  return false;
}

TEST_CASE("the example with a price on earliness needs an activity to wait", "[project]") {
  const auto cost = [](Starts starts) {
    constexpr std::array due{3, 6, 8, 9, 14, 15, 13};
    int sum = 0;
    for (int job = 0; job < std::ssize(starts); ++job) {
      const int late = finish(starts, job) - due[job];
      sum += late > 0 ? 2 * late : -late * (job == tiles ? 3 : 1);
    }
    return sum;
  };
  const int optimum = confirmed_optimum("just-in-time", cost);
  CHECK(optimum == 3);
  const auto without_waiting = [&](Starts starts) {
    const bool counts = cost(starts) <= optimum && (starts.size() < jobs || !could_start_earlier(starts));
    return counts ? std::optional(cost(starts)) : std::nullopt;
  };
  CHECK_FALSE(least_cost(flat, horizon, without_waiting));
}

}  // namespace
}  // namespace seqcp::test::project
