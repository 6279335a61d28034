#pragma once

#include <optional>
#include <vector>

namespace seqcp {

/// Tasks with integer start times, and what binds them.
struct Project {
  struct Task {
    int duration = 0;  // for which it holds its resources
    int earliest = 0;
    int latest = 0;
    std::optional<int> tail;  // the makespan is at least its start plus this
  };
  /// `start[to] >= start[from] + gap`.
  struct Link {
    int from = 0;
    int to = 0;
    int gap = 0;
  };
  struct Resource {
    int capacity = 0;
    std::vector<int> demands;  // by task; none is above the capacity
  };
  /// A level that never falls below 0. Events at one time count together.
  struct Reservoir {
    struct Event {
      int task = 0;
      int offset = 0;  // from the task's start
      double amount = 0;
    };
    double level = 0;
    std::vector<Event> events;
  };
  /// Units that go from task to task. A link holds only if some take it.
  struct Transport {
    std::vector<int> receives;  // by task
    std::vector<int> sends;
    std::vector<Link> links;
  };

  std::vector<Task> tasks;
  std::vector<Link> links;
  std::vector<Resource> resources;
  std::vector<Reservoir> reservoirs;
  std::vector<Transport> transports;

  int size() const { return static_cast<int>(tasks.size()); }
};

}  // namespace seqcp
