
#include "propagators/core/random.hpp"
#include "propagators/packing/box_bounds.hpp"
#include "propagators/packing/layout_search.hpp"
#include "propagators/packing/subset_sums.hpp"
#include "tests/catch.hpp"

namespace seqcp::test {
namespace {

struct Puzzle {
  std::vector<Box> boxes;
  std::vector<int> turns;
};

bool can_lie(const Puzzle& puzzle, const std::vector<Spot>& spots, std::size_t box) {
  const Box::Form& form = puzzle.boxes[box].forms[spots[box].form];
  const auto [x, y] = spots[box].at;
  if (x < form.low[0] || x > form.high[0] || y < form.low[1] || y > form.high[1]) return false;
  for (std::size_t other = 0; form.area() > 0 && other < box; ++other) {
    const auto [width, height] = puzzle.boxes[other].forms[spots[other].form].size;
    const auto [other_x, other_y] = spots[other].at;
    if (width * height == 0 || y + form.size[1] <= other_y || other_y + height <= y) continue;
    const int later = puzzle.turns.empty() ? 0 : puzzle.turns[box] - puzzle.turns[other];
    if (!(x + form.size[0] <= other_x && later >= 0) && !(other_x + width <= x && later <= 0)) return false;
  }
  return true;
}

bool has_layout(const Puzzle& puzzle, std::vector<Spot>& spots, std::size_t box) {
  if (box == spots.size()) return true;
  for (int number = 0; number < std::ssize(puzzle.boxes[box].forms); ++number) {
    const Box::Form& form = puzzle.boxes[box].forms[number];
    for (int x = form.low[0]; x <= form.high[0]; ++x) {
      for (int y = form.low[1]; y <= form.high[1]; ++y) {
        spots[box] = {{x, y}, number};
        if (can_lie(puzzle, spots, box) && has_layout(puzzle, spots, box + 1)) return true;
      }
    }
  }
  return false;
}

/// Boxes are added until the floor is nearly full. Some are equal, turn, keep to a part of the floor or have no area.
Puzzle random_puzzle(Random& random) {
  const std::array<int, 2> origin{random.between(-2, 2), random.between(-2, 2)};
  const std::array<int, 2> floor{random.between(3, 6), random.between(3, 5)};
  const bool turning = random.chance(0.3);
  const bool confined = random.chance(0.4);
  Puzzle puzzle;
  for (int area = 0; area < 0.75 * floor[0] * floor[1] && puzzle.boxes.size() < 5;) {
    std::array<int, 2> size{random.chance(0.03) ? 0 : random.between(1, floor[0] - 1), random.between(1, floor[1] - 1)};
    Box& box = puzzle.boxes.emplace_back();
    for (int mode = 0; mode < (turning ? 2 : 1); ++mode, std::swap(size[0], size[1])) {
      Box::Form form{size, origin, {origin[0] + floor[0] - size[0], origin[1] + floor[1] - size[1]}, mode};
      if (confined && random.chance(0.4)) form.low[random.below(2)] += random.between(1, 2);
      if (confined && random.chance(0.3)) form.high[random.below(2)] -= 1;
      if (form.low[0] <= form.high[0] && form.low[1] <= form.high[1]) box.forms.push_back(form);
    }
    if (random.chance(0.25)) box = random.pick(puzzle.boxes);
    area += box.forms.empty() ? 1 : static_cast<int>(box.forms.front().area());
  }
  for (const bool in_turn = random.chance(0.3); in_turn && puzzle.turns.size() < puzzle.boxes.size();)
    puzzle.turns.push_back(random.below(3));
  return puzzle;
}

Puzzle magnified(Puzzle puzzle, int factor) {
  for (Box& box : puzzle.boxes) {
    for (Box::Form& form : box.forms) {
      for (std::array<int, 2>* numbers : {&form.size, &form.low, &form.high})
        *numbers = {(*numbers)[0] * factor, (*numbers)[1] * factor};
    }
  }
  return puzzle;
}

LayoutStatus search_with_pauses(const Puzzle& puzzle) {
  LayoutSearch search(puzzle.boxes, puzzle.turns);
  LayoutStatus status = LayoutStatus::paused;
  for (std::int64_t work = 50; status == LayoutStatus::paused; work = 50) status = search.run(work);
  for (std::size_t box = 0; status == LayoutStatus::found && box < puzzle.boxes.size(); ++box)
    REQUIRE(can_lie(puzzle, search.spots(), box));
  return status;
}

TEST_CASE("the layout search finds a layout just when trying every position does, at any scale") {
  Random random(1);
  std::array<int, 2> counts{};
  for (int trial = 0; trial < 1500; ++trial) {
    CAPTURE(trial);
    const Puzzle puzzle = random_puzzle(random);
    std::vector<Spot> spots(puzzle.boxes.size());
    const bool fits = has_layout(puzzle, spots, 0);
    ++counts[fits ? 1 : 0];
    REQUIRE(search_with_pauses(puzzle) == (fits ? LayoutStatus::found : LayoutStatus::exhausted));
    REQUIRE(search_with_pauses(magnified(puzzle, 17)) == (fits ? LayoutStatus::found : LayoutStatus::exhausted));
    REQUIRE((!fits || fewest_floors(puzzle.boxes) <= 1));
  }
  CHECK(std::min(counts[0], counts[1]) > 250);
}

Box upright(int width, int height, int floor) { return {{{{width, height}, {0, 0}, {floor - width, floor - height}}}}; }

TEST_CASE("the layout search fills a floor that was cut into pieces") {
  Random random(2);
  for (int trial = 0; trial < 50; ++trial) {
    std::vector<std::array<int, 2>> pieces{{12, 12}};
    while (pieces.size() < 12) {
      std::array<int, 2>& piece = pieces[random.below(pieces.size())];
      std::array<int, 2> part = piece;
      const int axis = random.below(2);
      if (piece[axis] == 1) continue;
      part[axis] = random.between(1, piece[axis] - 1);
      piece[axis] -= part[axis];
      pieces.push_back(part);
    }
    Puzzle puzzle;
    for (const auto [width, height] : pieces) puzzle.boxes.push_back(upright(width, height, 12));
    REQUIRE(search_with_pauses(puzzle) == LayoutStatus::found);
  }
}

TEST_CASE("boxes need more floors than their area shows") {
  CHECK(fewest_floors({}) == 0);
  CHECK(fewest_floors(std::vector(5, upright(51, 51, 100))) == 5);
  CHECK(fewest_floors(std::vector(9, upright(34, 34, 100))) == 3);
  CHECK(fewest_floors({upright(96, 96, 100), upright(5, 5, 100)}) == 2);
  CHECK(fewest_floors({upright(95, 95, 100), upright(5, 5, 100)}) == 1);
}

TEST_CASE("subset sums give the fullest filling of a small room, and promise all of a large one") {
  SubsetSums sums;
  for (const int size : {5, 9, 70}) sums |= sums.plus(size);
  CHECK(sums.most_within(0) == 0);
  CHECK(sums.most_within(8) == 5);
  CHECK(sums.most_within(13) == 9);
  CHECK(sums.most_within(63) == 14);
  CHECK(sums.most_within(64) == 64);
}

}  // namespace
}  // namespace seqcp::test
