#include "propagators/packing/free_space.hpp"

#include <algorithm>

namespace seqcp {

namespace {

// Each test is hard to predict, so these do not branch between them.
bool overlap(const Rectangle& a, const Rectangle& b) {
  return std::min({b.high[0] - a.low[0], a.high[0] - b.low[0], b.high[1] - a.low[1], a.high[1] - b.low[1]}) > 0;
}

bool holds(const Rectangle& outer, const Rectangle& inner) {
  return ((inner.low[0] - outer.low[0]) | (inner.low[1] - outer.low[1]) | (outer.high[0] - inner.high[0]) |
          (outer.high[1] - inner.high[1])) >= 0;
}

}  // namespace

void FreeSpace::occupy(const Rectangle& taken) {
  pieces_.clear();
  std::size_t kept = 0;
  for (const Rectangle& rectangle : rectangles_) {
    if (!overlap(rectangle, taken)) {
      rectangles_[kept++] = rectangle;
      continue;
    }
    for (const int axis : {0, 1}) {
      if (taken.low[axis] - rectangle.low[axis] >= least_[axis])
        pieces_.emplace_back(rectangle).high[axis] = taken.low[axis];
      if (rectangle.high[axis] - taken.high[axis] >= least_[axis])
        pieces_.emplace_back(rectangle).low[axis] = taken.high[axis];
    }
  }
  rectangles_.resize(kept);
  for (auto piece = pieces_.begin(); piece != pieces_.end(); ++piece) {
    const auto holds_piece = [&](const Rectangle& other) { return holds(other, *piece); };
    if (std::none_of(piece + 1, pieces_.end(), holds_piece) && std::ranges::none_of(rectangles_, holds_piece))
      rectangles_.push_back(*piece);
  }
}

}  // namespace seqcp
