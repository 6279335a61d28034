#pragma once

#include <algorithm>
#include <numeric>
#include <vector>

namespace seqcp {

/// Numbers joined into classes, each of which is named by its lowest member.
class Classes {
 public:
  explicit Classes(int count) : lower_(count) { std::iota(lower_.begin(), lower_.end(), 0); }

  int of(int member) {
    while (lower_[member] != member) member = lower_[member] = lower_[lower_[member]];
    return member;
  }
  void join(int first, int second) {
    const auto [low, high] = std::minmax({of(first), of(second)});
    lower_[high] = low;
  }
  void join(const std::vector<std::pair<int, int>>& pairs) {
    for (const auto& [first, second] : pairs) join(first, second);
  }

 private:
  std::vector<int> lower_;
};

}  // namespace seqcp
