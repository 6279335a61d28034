#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "propagators/scheduling/project.hpp"

namespace seqcp {

/// The free capacity of all resources, packed into one word for each unit of time. It suits short tasks.
class DenseProfile {
 public:
  /// Whether the capacities fit into one word, and the tasks are short.
  static bool suits(const Project& project);
  /// No task starts before `origin`.
  DenseProfile(const Project& project, int origin);

  void clear() {
    std::fill_n(free_.begin(), end_, all_free_);
    end_ = 0;
  }

  /// Whether a task ran past the end of the array. All later answers are then invalid.
  bool overflowed() const { return overflowed_; }

  /// The first time from `time` on at which the task fits.
  int fit(int task, int time) {
    const auto [need, duration] = tasks_[task];
    int start = time - origin_;
    overflowed_ = overflowed_ || std::max(start, end_) + duration > std::ssize(free_);
    if (overflowed_) return time;
    const std::uint64_t* free = free_.data();
    // Scans from the task's end backwards, so that one clash rules out all starts up to it.
    for (int checked = start, at = start + duration - 1; at >= checked;) {
      if (((free[at] - need) & guards_) == guards_) {
        --at;
      } else {
        checked = start + duration;
        start = at + 1;
        at = start + duration - 1;
      }
    }
    return start + origin_;
  }

  /// The time must come from `fit`. A `sign` of -1 takes the task out again.
  void add(int task, int time, int sign) {
    if (overflowed_) return;
    const auto [need, duration] = tasks_[task];
    const std::uint64_t taken = sign > 0 ? need : -need;
    std::uint64_t* free = free_.data() + (time - origin_);
    for (int at = 0; at < duration; ++at) free[at] -= taken;
    end_ = std::max(end_, time - origin_ + duration);
  }

 private:
  struct Task {
    std::uint64_t need;
    int duration;
  };

  std::vector<Task> tasks_;
  std::vector<std::uint64_t> free_;
  std::uint64_t guards_ = 0;  // a bit above each resource's field, which a shortage clears
  std::uint64_t all_free_ = 0;
  int origin_;
  int end_ = 0;
  bool overflowed_ = false;
};

/// The same as a step function, for any durations and capacities.
class StepProfile {
 public:
  explicit StepProfile(const Project& project);

  void clear();
  int fit(int task, int time) const;
  void add(int task, int time, int sign);

 private:
  struct Task {
    std::vector<std::pair<int, int>> needs;  // resources and amounts
    int duration;
  };

  std::ptrdiff_t step_at(int time) const { return std::ranges::upper_bound(times_, time) - times_.begin() - 1; }
  std::ptrdiff_t split_at(int time);

  std::vector<Task> tasks_;
  std::vector<int> capacities_;
  std::vector<int> times_;
  std::vector<int> free_;  // by step, then resource
};

}  // namespace seqcp
