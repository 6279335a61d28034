#include "propagators/packing/exact_loading.hpp"

#include "tests/catch.hpp"

namespace seqcp::test {
namespace {

struct LayoutVerdict {
  bool passed = false;
  bool gave_up = false;
};

/// One visit, on the only route, brings boxes that fill a square floor if they fit at all.
LayoutVerdict stow(const std::vector<std::array<int, 2>>& sizes, int side, std::int64_t work) {
  LayoutVerdict verdict;
  ExactLoading::Setting setting;
  std::vector<Box>& boxes = setting.floors.emplace_back();
  for (const auto& size : sizes) boxes.push_back({{{size, {}, {side - size[0], side - size[1]}, 0}}});
  setting.floor_of_route = {0};
  setting.owners.assign(sizes.size(), 0);
  setting.wanted = {true};
  setting.work = work;
  setting.place = [](Domain& /*domain*/, int /*box*/, const Box::Form& /*form*/, std::array<int, 2> /*at*/) {};
  setting.give_up = [&] { verdict.gave_up = true; };
  Domain domain(1, 1);
  REQUIRE(domain.insert(domain.routes().start(0), 0));
  CostBound bound;
  verdict.passed = ExactLoading(setting).filter(domain, bound);
  return verdict;
}

TEST_CASE("a loading test that runs out of work says so, and one that proves a misfit does not") {
  // The squares of Duijvestijn's perfect dissection: they fit, but no brief search finds how.
  std::vector<std::array<int, 2>> squares;
  for (const int side : {2, 4, 6, 7, 8, 9, 11, 15, 16, 17, 18, 19, 24, 25, 27, 29, 33, 35, 37, 42, 50})
    squares.push_back({side, side});
  const LayoutVerdict undecided = stow(squares, 112, 1000);
  CHECK(!undecided.passed);
  CHECK(undecided.gave_up);

  const LayoutVerdict refuted = stow({{3, 3}, {3, 3}}, 5, 1000);
  CHECK(!refuted.passed);
  CHECK(!refuted.gave_up);

  const LayoutVerdict found = stow({{3, 2}, {2, 3}, {3, 2}, {2, 3}, {1, 1}}, 5, 1000000);
  CHECK(found.passed);
  CHECK(!found.gave_up);
}

}  // namespace
}  // namespace seqcp::test
