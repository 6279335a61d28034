#include <algorithm>
#include <array>
#include <limits>
#include <numeric>

#include "propagators/geometry/kernels.hpp"
#include "propagators/geometry/matrix.hpp"
#include "tests/catch.hpp"
#include "tests/support/random_plane.hpp"

namespace seqcp::test {
namespace {

constexpr int nodes = 14;

Plane plane_with_extras(Random& random) {
  Plane plane = random_plane(nodes, 300, random);
  plane.points[3].x = plane.points[3].y = std::numeric_limits<double>::quiet_NaN();
  plane.steps = random.pick(std::array{0, 1, 10});
  plane.nudge = plane.steps == 1 ? 0.5 : 1e-9;
  plane.factor = random.pick(std::array{1.0, 0.3});
  const bool has_ends = random.chance(0.5);
  for (int node = 0; has_ends && node < nodes; ++node) {
    plane.leaving.push_back(random.below(5));
    plane.entering.push_back(random.below(5));
  }
  return plane;
}

TEST_CASE("on a sphere, a leg is the angle between its ends") {
  constexpr double degree = 3.141592653589793 / 180;
  constexpr double nowhere = std::numeric_limits<double>::quiet_NaN();
  Plane plane;
  plane.points = {{0, 179}, {0, -179}, {90, 0}, {-30, 179}, {nowhere, nowhere}};
  plane.wrap_around_sphere();
  const Matrix legs(plane);
  CHECK(legs(0, 1) == Approx(2 * degree).epsilon(1e-12));
  CHECK(legs(2, 3) == Approx(120 * degree).epsilon(1e-12));
  CHECK(legs(0, 4) == 0);
  const std::array order{1, 2};
  legs.scan(0, 3, order.data(), 0, 0, [&](const auto& into, const auto& out_of) {
    CHECK(into(0) == legs(1, 0));
    CHECK(out_of(0) == legs(3, 2));
  });
}

}  // namespace

TEST_CASE("a plane's legs are rounded, scaled, and 0 to a node without a place") {
  const double nowhere = std::numeric_limits<double>::quiet_NaN();
  Plane plane{{{0, 0}, {2, 2}, {nowhere, nowhere}}, 10, 1e-9, 2, {1, 0, 0}, {0, 5, 7}};
  CHECK(plane.leg(0, 1) == Approx(2 * 2.8 + 1 + 5));
  CHECK(plane.leg(1, 0) == Approx(2 * 2.8));
  CHECK(plane.leg(0, 2) == 1 + 7);
}

TEST_CASE("both kernels find the first least value") {
  const Kernels& kernels = GENERATE(true, false) ? plain_kernels() : fastest_kernels();
  Random random(1);
  for (int trial = 0; trial < 500; ++trial) {
    std::vector<double> values(random.between(1, 21));
    for (double& value : values)
      value = random.chance(0.6) ? std::numeric_limits<double>::infinity() : random.below(6) - 2;
    REQUIRE(kernels.index_of_least(values) == std::ranges::min_element(values) - values.begin());
  }
}

TEST_CASE("both kernels give a plane's distances to the bit") {
  const Kernels& kernels = GENERATE(true, false) ? plain_kernels() : fastest_kernels();
  Random random(2);
  for (int trial = 0; trial < 200; ++trial) {
    const Plane plane = plane_with_extras(random);
    std::vector<int> others(random.below(12));
    for (int& other : others) other = random.below(nodes);
    const int node = random.below(nodes);
    std::vector<double> results(others.size() + Kernels::lanes);
    kernels.distances(plane, node, others, results.data());
    for (std::size_t index = 0; index < others.size(); ++index)
      REQUIRE(results[index] == plane.distance(node, others[index]));
  }
}

TEST_CASE("a scan reads the same legs whether they are stored or worked out") {
  Random random(3);
  for (int trial = 0; trial < 100; ++trial) {
    const Plane plane = plane_with_extras(random);
    std::vector<int> order(nodes);
    std::iota(order.begin(), order.end(), 0);
    random.shuffle(order);
    const int entered = order[nodes - 1];
    const int left = order[nodes - random.between(1, 2)];
    const int first = random.below(5);
    const int last = first + random.below(6);
    for (const Matrix& matrix : {Matrix(plane), Matrix(nodes, [&](int from, int to) { return plane.leg(from, to); })}) {
      matrix.scan(entered, left, order.data(), first, last, [&](auto into, auto out_of) {
        for (int gap = first; gap <= last; ++gap) {
          REQUIRE(into(gap) == plane.leg(order[gap], entered));
          REQUIRE(out_of(gap) == plane.leg(left, order[gap + 1]));
          REQUIRE(matrix(left, order[gap]) == plane.leg(left, order[gap]));
        }
      });
    }
  }
}

}  // namespace seqcp::test
