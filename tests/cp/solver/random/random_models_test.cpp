// SEQCP_FUZZ_CASES=5000 SEQCP_FUZZ_SEED=1000 build/tests/cp_solver "[fuzz]" runs more cases, from that seed on.
// SEQCP_FUZZ_MISSES=1 also prints those whose optimum local search alone misses, and those that stay unproved.

#include <fmt/format.h>

#include <cstdlib>
#include <nlohmann/json.hpp>

#include "tests/catch.hpp"
#include "tests/cp/solver/random/cross_check.hpp"

namespace seqcp::test {
namespace {

int setting(const char* name, int fallback) {
  const char* value = std::getenv(name);
  return value == nullptr ? fallback : std::stoi(value);
}

/// Removes the statements that the case does not need in order to stay `interesting`.
RandomCase shrink(RandomCase sample, const std::function<bool(const RandomCase&)>& interesting) {
  for (auto index = std::ssize(sample.statements) - 1; index >= 0; --index) {
    RandomCase smaller = sample;
    smaller.statements.erase(smaller.statements.begin() + index);
    if (interesting(smaller)) sample = std::move(smaller);
  }
  return sample;
}

struct Tally {
  int cases = 0;
  int feasible = 0;
  int proved = 0;
  int found_plan = 0;
  int found_optimum = 0;
};

using Draw = std::function<RandomCase(Random&)>;

void check_seed(int seed, const Draw& draw, int usual_plans, Tally& tally) {
  const int most_plans = seed % 50 == 0 ? 400000 : usual_plans;
  const auto check = [&](const RandomCase& sample) { return cross_check(sample, most_plans); };
  Random random(seed);
  RandomCase sample;
  Comparison comparison;
  while (!comparison.compared && comparison.fault.empty()) {
    sample = draw(random);
    INFO("seed " << seed << "\n" << sample.text());
    comparison = check(sample);
  }
  if (!comparison.fault.empty()) {
    sample = shrink(sample, [&](const RandomCase& smaller) { return !check(smaller).fault.empty(); });
    // Catch would wrap the lines.
    fmt::print("seed {}: {}\n{}\n", seed, check(sample).fault, sample.text());
    FAIL_CHECK("the solver and brute force disagree on seed " << seed);
    return;
  }
  ++tally.cases;
  tally.feasible += comparison.feasible ? 1 : 0;
  tally.proved += comparison.proved ? 1 : 0;
  tally.found_plan += comparison.local_search_found_plan ? 1 : 0;
  tally.found_optimum += comparison.local_search_found_optimum ? 1 : 0;

  const auto is_miss = [](const Comparison& own) {
    return own.compared && (!own.proved || (own.feasible && !own.local_search_found_optimum));
  };
  if (setting("SEQCP_FUZZ_MISSES", 0) == 0 || !is_miss(comparison)) return;
  sample = shrink(sample, [&](const RandomCase& smaller) { return is_miss(check(smaller)); });
  comparison = check(sample);
  const char* missed = !comparison.proved ? "proof" : comparison.local_search_found_plan ? "optimum" : "plan";
  fmt::print("seed {}: no {}\n{}\n", seed, missed, sample.text());
}

Tally check_seeds(int count, const Draw& draw, int usual_plans = 6000) {
  Tally tally;
  const int first = setting("SEQCP_FUZZ_SEED", 1);
  for (int seed = first; seed < first + count; ++seed) check_seed(seed, draw, usual_plans, tally);
  fmt::print(
      "{} cases agree and {} are proved. Of {} with a plan, local search alone finds one in {}, the best in {}.\n",
      tally.cases, tally.proved, tally.feasible, tally.found_plan, tally.found_optimum);
  return tally;
}

TEST_CASE("random models have the optimum that brute force finds", "[fuzz][integer]") {
  const Tally tally =
      check_seeds(setting("SEQCP_FUZZ_CASES", 100), [](Random& random) { return draw_case(random, false); });
  CHECK(tally.found_optimum >= tally.feasible * 3 / 4);
}

TEST_CASE("random models with real times do no worse than integer ones, and most are proved", "[fuzz][real]") {
  const Tally tally =
      check_seeds((setting("SEQCP_FUZZ_CASES", 100) + 3) / 4, [](Random& random) { return draw_case(random, true); });
  CHECK(tally.proved >= tally.cases * 3 / 4);
}

TEST_CASE("random models with declared visits under each constraint have the optimum that brute force finds",
          "[fuzz][visits]") {
  const Tally tally = check_seeds(setting("SEQCP_FUZZ_CASES", 100), draw_case_with_declared_visits);
  CHECK(tally.found_optimum >= tally.feasible * 3 / 4);
}

TEST_CASE("random models with round, exp and pow have the optimum that brute force finds", "[fuzz][curves]") {
  const Tally tally = check_seeds(setting("SEQCP_FUZZ_CASES", 100), draw_case_with_curves);
  CHECK(tally.found_optimum >= tally.feasible * 3 / 4);
}

TEST_CASE("random models that the normal form rewrites have the optimum that brute force finds", "[fuzz][reworded]") {
  const Tally tally = check_seeds(setting("SEQCP_FUZZ_CASES", 100), draw_case_with_rewordings);
  CHECK(tally.found_optimum >= tally.feasible * 3 / 4);
}

/// Adds what can hide a small saving or a whole plan: huge terms, many priorities, and infinite legs that may cancel.
RandomCase draw_extreme_case(Random& random) {
  RandomCase sample;
  while (sample.declarations.find("matrix toll") == std::string::npos) sample = draw_case(random, false);
  nlohmann::ordered_json data = nlohmann::ordered_json::parse(sample.data);
  for (const char* matrix : {"travel", "toll"}) {
    const auto rows = static_cast<int>(data[matrix].size());
    const int from = random.below(rows);
    if (random.chance(0.6)) data[matrix][from][(from + random.between(1, rows - 1)) % rows] = "inf";
  }
  sample.data = data.dump();
  const std::vector<std::string> terms{"1",
                                       "count(used(route[v]) for v in vehicles)",
                                       "count(not served(s) for s in stops)",
                                       "sum(s.gain * served(s) for s in stops)",
                                       "sum(length(route[v], toll) for v in vehicles)",
                                       "sum(length(route[v], toll) - length(route[v], travel) for v in vehicles)"};
  for (int term = random.between(1, 4); term > 0; --term) {
    sample.statements.push_back(
        fmt::format("minimize extreme{} priority {}: {} * {}", term, random.pick(std::vector{0, 0, 0, 1, 2, 3, -1, -2}),
                    random.pick(std::vector{"0.01", "1", "3000000", "1e9"}), random.pick(terms)));
  }
  return sample;
}

TEST_CASE("random models with extreme costs have the optimum that brute force finds", "[fuzz][extreme]") {
  const Tally tally = check_seeds((setting("SEQCP_FUZZ_CASES", 100) + 1) / 2, draw_extreme_case);
  CHECK(tally.found_optimum >= tally.feasible * 3 / 4);
}

TEST_CASE("random projects, packings and loads have the optimum that brute force finds", "[fuzz][decoded]") {
  const Tally tally = check_seeds((setting("SEQCP_FUZZ_CASES", 100) + 1) / 2, draw_decoded_case, 25000);
  CHECK(tally.found_optimum >= tally.feasible * 3 / 4);
}

}  // namespace
}  // namespace seqcp::test
