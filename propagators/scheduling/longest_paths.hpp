#pragma once

#include <limits>
#include <optional>
#include <vector>

#include "propagators/scheduling/project.hpp"

namespace seqcp {

/// The least time from each task's start to each other's that a project's links imply.
class LongestPaths {
 public:
  static constexpr int none = std::numeric_limits<int>::min();

  /// Nothing if a cycle of links cannot hold.
  static std::optional<LongestPaths> of(const Project& project);

  int operator()(int from, int to) const { return lengths_[from * size_ + to]; }
  /// Whether `first` never starts after `second`, but may start before it.
  bool leads(int first, int second) const { return (*this)(first, second) >= 0 && (*this)(second, first) < 0; }

 private:
  std::ptrdiff_t size_ = 0;
  std::vector<int> lengths_;
};

}  // namespace seqcp
