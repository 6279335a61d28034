#pragma once

#include <span>
#include <vector>

#include "propagators/packing/box.hpp"

namespace seqcp {

/// What is free of a floor, as its maximal rectangles.
class FreeSpace {
 public:
  /// Rectangles below the `least` size on either axis are of no use, and are dropped.
  void clear(const Floor& floor, std::array<int, 2> least) {
    least_ = least;
    rectangles_.assign(1, floor);
  }
  std::span<const Floor> rectangles() const { return rectangles_; }
  void occupy(const Floor& taken);

 private:
  std::array<int, 2> least_ = {};
  std::vector<Floor> rectangles_;
  std::vector<Floor> pieces_;
};

}  // namespace seqcp
