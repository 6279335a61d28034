#pragma once

#include <array>
#include <cstdint>
#include <vector>

namespace seqcp {

/// A rectangle with a whole position. Arrays are by axis: x, then y.
struct Box {
  /// One way to lay it, with the range of its lowest corner. A form without area overlaps nothing.
  struct Form {
    std::array<int, 2> size = {};
    std::array<int, 2> low = {};
    std::array<int, 2> high = {};
    int mode = 0;  // the value of the variable that chooses it

    std::int64_t area() const { return std::int64_t{size[0]} * size[1]; }
    bool operator==(const Form&) const = default;
  };
  std::vector<Form> forms;  // none: it has no place

  bool operator==(const Box&) const = default;
};

/// Where a box lies.
struct Spot {
  static constexpr int nowhere = -1;

  std::array<int, 2> at = {};
  int form = nowhere;

  bool found() const { return form != nowhere; }
};

/// The least rectangle that holds every place of some boxes.
struct Rectangle {
  std::array<int, 2> low = {};
  std::array<int, 2> high = {};

  int size(int axis) const { return high[axis] - low[axis]; }
  std::int64_t area() const { return std::int64_t{size(0)} * size(1); }
};
Rectangle floor_of(const std::vector<Box>& boxes);

}  // namespace seqcp
