#pragma once

#include <span>
#include <vector>

#include "propagators/scheduling/longest_paths.hpp"

namespace seqcp {

/// A project's links and windows, arranged for placing its tasks one at a time.
class TaskNetwork {
 public:
  static constexpr int no_tail = -(1 << 29);
  struct Arc {
    int other;
    int gap;
  };
  /// Its bounds include all that the links imply.
  struct Task {
    int earliest;
    int latest;
    int tail;
    int depth;  // breaks ties between tasks that may start together, although one must be placed first
  };

  TaskNetwork(const Project& project, const LongestPaths& paths);

  const Task& task(int task) const { return tasks_[task]; }
  /// Whether every order must have `first` ahead of `second`.
  bool leads(int first, int second) const { return relations_[second * tasks_.size() + first] < 0; }
  /// By other task: -1 if it must be ahead of this one, 1 if it must be behind.
  const signed char* relations(int task) const { return relations_.data() + task * tasks_.size(); }
  /// Arcs with tasks that may be placed earlier. `waits` bound its start from below, and `limits` from above.
  std::span<const Arc> waits(int task) const { return waits_[task]; }
  std::span<const Arc> limits(int task) const { return limits_[task]; }

 private:
  void rank_ties(const LongestPaths& paths);
  void add_implied_arcs(const LongestPaths& paths);

  std::vector<Task> tasks_;
  std::vector<signed char> relations_;
  std::vector<std::vector<Arc>> waits_;
  std::vector<std::vector<Arc>> limits_;
};

}  // namespace seqcp
