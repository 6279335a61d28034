#pragma once

#include <array>
#include <span>
#include <vector>

#include "propagators/geometry/plane.hpp"

namespace seqcp {

/// A k-d tree, which finds the points nearest to one of its own.
class PointTree {
 public:
  /// A point without a place counts as lying at the origin.
  explicit PointTree(std::span<const Plane::Point> points);

  /// The `count` nearest others, or all if there are fewer, in no order.
  std::vector<int> nearest(int point, std::size_t count) const;

 private:
  struct Entry {
    std::array<double, 2> place;
    int point;
  };
  struct Query;

  static void split(std::span<Entry> entries, int axis);
  static void search(std::span<const Entry> entries, int axis, Query& query);

  std::vector<Plane::Point> points_;
  std::vector<Entry> entries_;  // each range has its median on the axis in the middle
};

}  // namespace seqcp
