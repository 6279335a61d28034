#pragma once

#include <vector>

#include "cp/solver/complete/graph.hpp"
#include "cp/solver/complete/work.hpp"

namespace seqcp::solver::completion {

/// An interval for each node, narrowed from its arguments and from the nodes that read it. Changes can be undone.
class Bounds {
 public:
  /// Keeps references to its arguments.
  Bounds(const std::vector<Node>& nodes, Work& work);

  const Interval& operator[](Id id) const { return ranges_[id]; }
  /// Both return false if an interval becomes empty by more than the tolerance.
  bool narrow(Id id, Interval range);
  /// It may stop short of a fixpoint, since a cycle of rules can raise its bounds for ever.
  bool propagate();
  bool at_fixpoint() const { return at_fixpoint_; }

  std::size_t mark() const { return trail_.size(); }
  void undo(std::size_t mark);

 private:
  /// A node is at least `node` plus `lag`, which last raised its low bound.
  struct Cause {
    Id node = -1;
    double lag = 0;
    std::size_t when = 0;  // on the trail
  };

  bool revise(Id id);
  void note_cause(const Node& sum, std::size_t index, double low);
  bool has_rising_cycle() const;
  bool narrow_addends(const Node& node, Interval sum);
  bool narrow_branches(const Node& node, Interval result);

  const std::vector<Node>& nodes_;
  Work& work_;
  std::vector<Interval> ranges_;
  std::vector<std::vector<Id>> readers_;
  std::vector<char> waiting_;
  std::vector<std::pair<Id, Interval>> trail_;
  std::vector<Cause> causes_;  // by node, since `propagate` was last called
  bool at_fixpoint_ = false;
};

}  // namespace seqcp::solver::completion
