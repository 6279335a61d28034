#pragma once

#include <optional>

#include "search/engine/current_plan.hpp"
#include "search/engine/move.hpp"

namespace seqcp {

/// Where using a route has a fee, emptying one pays only when its last visit leaves, so no single move leads there. A
/// trial empties a route, and gives the search some moves to fit its requests elsewhere at a lower cost.
class FleetTrials {
 public:
  FleetTrials(const MoveContext& context, CurrentPlan& current);

  bool active() const { return trial_.has_value(); }
  /// Ends a trial that has succeeded or is over, and begins one if it is due and `may_begin`.
  void advance(std::int64_t moves, double progress, bool may_begin);
  /// Goes back to the plan before the active trial, unless the current one is better.
  void end(std::int64_t moves);

 private:
  struct Trial {
    Domain before;
    Cost cost;
  };

  bool has_succeeded() const { return current_.is_complete() && current_.cost() < trial_->cost; }
  void begin(std::int64_t moves);
  void finish(bool succeeded, std::int64_t moves);
  void limit_routes(int most);

  MoveContext context_;
  CurrentPlan& current_;
  std::optional<Trial> trial_;
  std::int64_t next_;    // the move at which a trial begins or ends
  std::int64_t length_;  // in moves
};

}  // namespace seqcp
