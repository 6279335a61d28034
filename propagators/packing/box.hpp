#pragma once

#include <array>
#include <cstdint>
#include <vector>

namespace seqcp {

/// A rectangle to be placed at integer coordinates. Arrays are by axis: x, then y.
///
/// Boxes may have turns, which give the order of unloading through a door at high x. Two boxes share a lane if they
/// overlap in y, and then the one with the later turn must not lie nearer the door.
struct Box {
  /// One orientation or size, with the range of its lowest corner. A form without area overlaps nothing.
  struct Form {
    std::array<int, 2> size = {};
    std::array<int, 2> low = {};
    std::array<int, 2> high = {};
    int mode = 0;  // the value of the variable that chooses it

    std::int64_t area() const { return std::int64_t{size[0]} * size[1]; }
    bool operator==(const Form&) const = default;
  };
  std::vector<Form> forms;  // empty if it fits nowhere

  bool operator==(const Box&) const = default;
};

/// Where a box lies.
struct Spot {
  static constexpr int nowhere = -1;

  std::array<int, 2> at = {};
  int form = nowhere;

  bool found() const { return form != nowhere; }
};

struct Rectangle {
  std::array<int, 2> low = {};
  std::array<int, 2> high = {};

  int size(int axis) const { return high[axis] - low[axis]; }
  std::int64_t area() const { return std::int64_t{size(0)} * size(1); }
};
/// The smallest rectangle that covers every possible position of the boxes.
Rectangle floor_of(const std::vector<Box>& boxes);

}  // namespace seqcp
