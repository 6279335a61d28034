#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <random>

#include "tests/catch.hpp"
#include "tests/models/packing/packing_solving.hpp"

namespace seqcp::test::packing {
namespace {

/// Items are drawn until the next would bring them above this share of the container. Each fits alone.
Problem random_problem(int seed, double share) {
  std::mt19937 dice(seed);
  const auto between = [&](int low, int high) { return low + static_cast<int>(dice() % (high - low + 1)); };
  Problem problem{{}, {between(4, 6), between(4, 5)}, seed % 2 == 0};
  double room = share * problem.container.x * problem.container.y;
  for (int tries = 0; tries < 20 && problem.items.size() < 6; ++tries) {
    const Size item{between(1, 4), between(1, 4)};
    if (item.x * item.y == 1 || item.x * item.y > room) continue;
    room -= item.x * item.y;
    problem.items.push_back(item);
  }
  return problem;
}

void require_packing(const Problem& problem, Method method, bool fits, const std::string& more = "") {
  const Instance instance = instance_of("packing", data_of(problem), more);
  require_answer(instance, method, fits ? std::optional(0.0) : std::nullopt, [&](const Plan& plan) {
    return problem.accepts(layout_of(problem, instance, plan)) ? std::optional(0.0) : std::nullopt;
  });
}

void require_strip(Problem problem, Method method, int least, const std::string& more = "") {
  const Instance instance = instance_of("strip-packing", data_of(problem), more);
  require_answer(instance, method, least, [&](const Plan& plan) -> std::optional<double> {
    const Layout layout = layout_of(problem, instance, plan);
    problem.container.y = 0;
    for (const Box& box : layout) problem.container.y = std::max(problem.container.y, box.top);
    return problem.accepts(layout) ? std::optional(problem.container.y) : std::nullopt;
  });
}

void require_bins(const Problem& problem, Method method, int least) {
  const Instance instance = instance_of("bin-packing", data_of(problem));
  require_answer(instance, method, least, [&](const Plan& plan) -> std::optional<double> {
    const Layout layout = layout_of(problem, instance, plan);
    std::vector<int> packed;
    int used = 0;
    for (const std::vector<int>& bin : plan.routes[0]) {
      if (!problem.part(bin).accepts(part_of(layout, bin))) return std::nullopt;
      packed.insert(packed.end(), bin.begin(), bin.end());
      used += bin.empty() ? 0 : 1;
    }
    std::vector<int> all(problem.items.size());
    std::iota(all.begin(), all.end(), 0);
    return std::is_permutation(packed.begin(), packed.end(), all.begin(), all.end()) ? std::optional(used)
                                                                                     : std::nullopt;
  });
}

TEST_CASE("the packing checker refuses each fault", "[packing]") {
  Problem problem{{{2, 1}, {1, 2}}, {3, 2}};
  const auto with_second = [&](int x, int y, bool turned) {
    return problem.accepts({box_at({2, 1}, 0, 0, false), box_at({1, 2}, x, y, turned)});
  };
  CHECK(with_second(2, 0, false));
  CHECK_FALSE(with_second(1, 0, false));
  CHECK_FALSE(with_second(3, 0, false));
  CHECK_FALSE(with_second(2, 1, false));
  CHECK_FALSE(with_second(-1, 0, false));
  CHECK_FALSE(with_second(0, 1, true));
  problem.rotation = true;
  CHECK(with_second(0, 1, true));
}

TEST_CASE("packing agrees with brute force", "[packing]") {
  const Method method = GENERATE(Method::local_search, Method::proof);
  constexpr int cases = 40;
  int fitting = 0;
  for (int seed = 1; seed <= cases; ++seed) {
    CAPTURE(seed);
    const Problem problem = random_problem(seed, 1);
    const bool fits = problem.fits();
    require_packing(problem, method, fits);
    fitting += fits ? 1 : 0;
  }
  CHECK(fitting >= 10);
  CHECK(cases - fitting >= 10);
}

TEST_CASE("strip-packing agrees with brute force", "[packing]") {
  const Method method = GENERATE(Method::local_search, Method::proof);
  const int seed = GENERATE(range(1, 21));
  CAPTURE(seed);
  const Problem problem = random_problem(seed, 1.2);
  require_strip(problem, method, problem.lowest_strip());
}

TEST_CASE("bin-packing agrees with brute force", "[packing]") {
  const Method method = GENERATE(Method::local_search, Method::proof);
  const int seed = GENERATE(range(1, 21));
  CAPTURE(seed);
  const Problem problem = random_problem(seed, 2);
  require_bins(problem, method, problem.fewest_bins());
}

TEST_CASE("positions along x that never overload the container need not extend to a packing", "[packing]") {
  const Problem problem{
      {{6, 9}, {8, 15}, {5, 10}, {2, 22}, {13, 7}, {5, 11}, {12, 6}, {2, 29}, {7, 13}, {2, 31}, {2, 13}}, {20, 40}};
  const std::vector xs{2, 0, 2, 0, 7, 10, 2, 16, 8, 18, 8};
  std::vector<int> loads(problem.container.x);
  std::string fixed;
  for (std::size_t item = 0; item < xs.size(); ++item) {
    for (int x = xs[item]; x < xs[item] + problem.items[item].x; ++x) loads.at(x) += problem.items[item].y;
    fixed += fmt::format("rule fixed{0}: x[items[{0}]] == {1}\n", item + 1, xs[item]);
  }
  REQUIRE(*std::max_element(loads.begin(), loads.end()) <= problem.container.y);
  require_packing(problem, GENERATE(Method::local_search, Method::proof), false, fixed);
}

TEST_CASE("an item may fit only when it is turned", "[packing]") {
  const Method method = GENERATE(Method::local_search, Method::proof);
  require_packing({{{5, 1}, {1, 1}}, {2, 5}, false}, method, false);
  const Problem turning{{{5, 1}, {5, 2}}, {2, 5}, true};
  require_strip(turning, method, 10);
  require_bins(turning, method, 2);
}

TEST_CASE("a side rule may lift an item far above the pile of all items", "[packing]") {
  require_strip({{{2, 1}, {1, 1}}, {2, 1}}, GENERATE(Method::local_search, Method::proof), 5001,
                "rule lifted: y[items[2]] >= 5000");
}

TEST_CASE("bin-packing declares enough bins, but not one for each small item", "[packing]") {
  const auto bins = [](const Problem& problem) {
    return instance_of("bin-packing", data_of(problem)).families[0].routes();
  };
  CHECK(bins({std::vector<Size>(9, {51, 51}), {100, 100}}) == 9);
  CHECK(bins({std::vector<Size>(1200, {10, 10}), {100, 100}}) <= 38);
  // Side rules may keep small items apart.
  CHECK(bins({std::vector<Size>(100, {10, 10}), {100, 100}}) == 30);
  // A bar each way cannot share a bin, however thin.
  require_bins({{{100, 1}, {1, 100}}, {100, 100}}, Method::local_search, 2);
}

TEST_CASE("the packing models refuse any number of containers but one", "[packing]") {
  const std::string model = GENERATE("packing", "strip-packing", "bin-packing");
  Data data = data_of(Problem{{{1, 1}}, {2, 2}});
  data.tables[1].rows.resize(GENERATE(0, 2), {3.0, 1.0});
  CHECK_THROWS_WITH(instance_of(model, data), ContainsSubstring("containers needs exactly one row"));
}

TEST_CASE("the search builds every rule of the packing models into its plans", "[packing]") {
  const std::string model = GENERATE("packing", "strip-packing", "bin-packing");
  CAPTURE(model);
  require_fast_levels(instance_of(model, data_of(Problem{{{2, 1}, {1, 3}, {2, 2}}, {4, 3}, GENERATE(false, true)})));
}

}  // namespace
}  // namespace seqcp::test::packing
