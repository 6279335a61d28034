#pragma once

#include <cstdint>

#include "search/engine/budget.hpp"

namespace seqcp::solver::completion {

/// A limit on steps, each about as costly as evaluating one node. Unlike a time limit, it ends a search at the same
/// point on every machine. The budget can end it sooner.
class Work {
 public:
  Work(std::int64_t steps, const Budget& budget) : left_(steps), next_poll_(steps), budget_(budget) {}

  /// Returns whether any work is left.
  bool spend(std::int64_t steps) {
    constexpr std::int64_t steps_per_poll = 20000;
    left_ -= steps;
    if (left_ <= next_poll_) {
      next_poll_ = left_ - steps_per_poll;
      out_of_time_ = budget_.out_of_time();
    }
    return !exhausted();
  }
  bool exhausted() const { return left_ <= 0 || out_of_time_; }
  std::int64_t left() const { return left_; }

 private:
  std::int64_t left_;
  std::int64_t next_poll_;
  const Budget& budget_;
  bool out_of_time_ = false;
};

}  // namespace seqcp::solver::completion
