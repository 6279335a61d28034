#pragma once

#include <optional>
#include <span>
#include <vector>

#include "propagators/scheduling/project.hpp"

namespace seqcp {

/// Where the units of a transport are, after the tasks placed so far.
class UnitPool {
 public:
  struct Flow {
    int link;
    int units;
  };

  explicit UnitPool(const Project::Transport& transport);

  bool concerns(int task) const { return transport_.receives[task] > 0 || transport_.sends[task] > 0; }
  void clear();
  /// The first time at which enough units can have reached the task.
  std::optional<int> ready(int task);
  /// Whether they can have reached it before this time. Quicker than `ready`.
  bool ready_before(int task, int time) const;
  /// Call it after `ready`. Of the units that arrive in time, it takes those that would wait least.
  void take(int task, int time);
  std::span<const Flow> flows() const { return flows_; }

 private:
  struct Holder {
    int task;
    int start;
    int units;
    int arrival;  // at the task last asked about
  };

  int link(int from, int to) const { return links_[to * transport_.sends.size() + from]; }

  Project::Transport transport_;
  std::vector<int> links_;  // -1 where there is none
  std::vector<int> gaps_;   // by link, indexed as `links_`
  std::vector<Holder> holders_;
  std::vector<Flow> flows_;
};

}  // namespace seqcp
