#pragma once

#include <span>
#include <vector>

#include "propagators/packing/box.hpp"

namespace seqcp {

/// The free part of a floor, as its maximal rectangles.
class FreeSpace {
 public:
  /// Rectangles below the `least` size on either axis are of no use, and are dropped.
  void clear(const Rectangle& floor, std::array<int, 2> least) {
    least_ = least;
    rectangles_.assign(1, floor);
  }
  std::span<const Rectangle> rectangles() const { return rectangles_; }
  void occupy(const Rectangle& taken);

 private:
  std::array<int, 2> least_ = {};
  std::vector<Rectangle> rectangles_;
  std::vector<Rectangle> pieces_;
};

}  // namespace seqcp
