#pragma once

#include <algorithm>
#include <vector>

namespace seqcp {

/// The upper edge of boxes that are stacked from the bottom. The room under it counts as lost.
class Skyline {
 public:
  /// The lowest stretch, with the room above it and how far its neighbours rise over it.
  struct Niche {
    int left;
    int width;
    int level;
    int room;
    int left_rise;
    int right_rise;
  };

  void clear(int left, int right, int bottom, int top) {
    top_ = top;
    steps_ = {{left, top}, {left, bottom}, {right, top}};
  }

  Niche lowest() {
    at_ = std::min_element(steps_.begin() + 1, steps_.end() - 1,
                           [](const Step& a, const Step& b) { return a.level < b.level; }) -
          steps_.begin();
    const auto [left, level] = steps_[at_];
    return {left,         steps_[at_ + 1].left - left,   level,
            top_ - level, steps_[at_ - 1].level - level, steps_[at_ + 1].level - level};
  }

  /// Raises one end of the last niche.
  void raise(int width, int height, bool at_left) {
    const auto [left, level] = steps_[at_];
    const int right = steps_[at_ + 1].left;
    if (width < right - left) {
      steps_.insert(steps_.begin() + at_ + 1, {at_left ? left + width : right - width, level});
      at_ += at_left ? 0 : 1;
    }
    steps_[at_].level += height;
    if (at_ + 2 < std::ssize(steps_) && steps_[at_ + 1].level == steps_[at_].level)
      steps_.erase(steps_.begin() + at_ + 1);
    if (at_ > 1 && steps_[at_ - 1].level == steps_[at_].level) steps_.erase(steps_.begin() + at_);
  }

 private:
  struct Step {
    int left;
    int level;
  };

  std::vector<Step> steps_;  // between two walls
  std::ptrdiff_t at_ = 0;
  int top_ = 0;
};

}  // namespace seqcp
