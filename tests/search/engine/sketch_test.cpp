#include "search/engine/sketch.hpp"

#include <algorithm>
#include <random>

#include "tests/catch.hpp"

namespace seqcp::test {
namespace {

TEST_CASE("a sketch finds the neighbours on a grid of streets, and is refused for legs without a geometry") {
  constexpr int side = 30;
  const Matrix streets(side * side,
                       [](int a, int b) { return std::abs(a / side - b / side) + std::abs(a % side - b % side); });
  const std::optional<PointTree> tree = sketch(streets, streets.nodes(), 50);
  REQUIRE(tree);
  const int middle = side * side / 2 + side / 2;
  const std::vector<int> nearest = tree->nearest(middle, 50);
  for (const int step : {-side, -1, 1, side}) CHECK(std::ranges::count(nearest, middle + step) == 1);

  std::mt19937 random(1);
  const Matrix noise(side * side, [&](int, int) { return static_cast<double>(random() % 10000); });
  CHECK(!sketch(noise, noise.nodes(), 50));
}

}  // namespace
}  // namespace seqcp::test
