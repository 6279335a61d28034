#pragma once

#include <optional>
#include <vector>

#include "propagators/scheduling/project.hpp"

namespace seqcp {

/// A reservoir's level over time, under the tasks placed so far.
class ReservoirProfile {
 public:
  ReservoirProfile(const Project::Reservoir& reservoir, int tasks);

  bool concerns(int task) const { return !changes_[task].empty(); }
  void clear();
  /// The first time from `time` on at which the task's withdrawals never leave the level below 0.
  std::optional<int> fit(int task, int time) const;
  /// A `sign` of -1 takes the task out again.
  void add(int task, int time, int sign);
  /// How far the level falls below 0, in units of a typical loss.
  double shortage() const;

 private:
  /// A level, or a task's total so far, from this time on.
  struct Step {
    int time;
    double level;
  };

  double opening_;
  double typical_loss_ = 0;
  std::vector<std::vector<Step>> changes_;  // by task; times count from its start
  std::vector<Step> steps_;
};

}  // namespace seqcp
