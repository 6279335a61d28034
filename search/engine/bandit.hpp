#pragma once

#include <memory>
#include <span>
#include <vector>

#include "search/engine/move.hpp"

namespace seqcp {

/// Draws moves in proportion to their prior times their recent successes for each unit of effort.
class Bandit {
 public:
  Bandit(std::span<const MoveFactory> factories, const MoveContext& context);

  /// With `must_add`, only moves that can add requests take part. Null if no move applies.
  Move* draw(bool must_add, Random& random);
  /// Tells how the last drawn move did.
  void learn(double effort, bool improved);

 private:
  struct Arm {
    std::unique_ptr<Move> move;
    bool can_add_requests = true;
    double effort = 1;
    double successes = 1;
    double weight = 0;
  };

  std::vector<Arm> arms_;
  Arm* drawn_ = nullptr;
  std::int64_t draws_ = 0;
};

}  // namespace seqcp
