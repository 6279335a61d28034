#include "propagators/core/random.hpp"
#include "propagators/core/totals.hpp"
#include "tests/catch.hpp"

namespace seqcp::test {
namespace {

Cost cost_from(const std::vector<double>& values) {
  Cost cost = Cost::zero(static_cast<int>(values.size()));
  for (int level = 0; level < cost.levels(); ++level) cost.at(level) = values[level];
  return cost;
}

TEST_CASE("costs add and compare as lists of numbers do, for any number of levels") {
  Random random(1);
  Cost kept;
  for (int trial = 0; trial < 2000; ++trial) {
    std::vector<double> a(random.between(1, 9));
    std::vector<double> b(a.size());
    for (std::size_t level = 0; level < a.size(); ++level) {
      a[level] = random.below(3);
      b[level] = random.chance(0.7) ? a[level] : random.below(3);
    }
    kept = cost_from(a);
    REQUIRE((kept < cost_from(b)) == (a < b));
    REQUIRE((kept - cost_from(b) < 0) == (a < b));
    const Cost sum = Cost(5) + kept + cost_from(b);
    for (int level = 0; level < std::ssize(a); ++level)
      REQUIRE(sum[level] == a[level] + b[level] + (level == 0 ? 5 : 0));
  }
}

TEST_CASE("rounding at a higher level leaves the decision to the next") {
  CHECK(cost_from({0.1 + 0.2, 1}) < cost_from({0.3, 2}));
  CHECK(cost_from({1e14, 2}) < cost_from({1e14 + 1, 1}));
}

TEST_CASE("a huge part that comes and goes leaves the small parts of a total intact") {
  RouteState state;
  state.reserve(address::cost);
  reserve_levels(state, 1);
  change_cost(state, 0, 0, 1e18);
  change_cost(state, 0, 0, 3.25);
  change_cost(state, 0, 1e18, 0.5);
  CHECK(total_cost(state)[0] == 3.75);
}

}  // namespace
}  // namespace seqcp::test
