#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "search/accept/cycles.hpp"
#include "search/decode/reorderer.hpp"
#include "search/engine/bandit.hpp"
#include "search/engine/current_plan.hpp"
#include "search/engine/fleet_trials.hpp"

namespace seqcp {

/// Large neighbourhood search: a `Bandit` draws a `Move`, and `Acceptance` decides whether its outcome becomes the
/// `CurrentPlan`. It always holds a plan, which may lack wanted requests until it finds room for them.
class NeighbourhoodSearch {
 public:
  using Best = CurrentPlan::Best;
  struct Counts {
    std::int64_t moves = 0;
    std::int64_t relaxed_visits = 0;
    std::int64_t reinserted_visits = 0;

    Counts& operator+=(const Counts& other) {
      moves += other.moves;
      relaxed_visits += other.relaxed_visits;
      reinserted_visits += other.reinserted_visits;
      return *this;
    }
  };

  NeighbourhoodSearch(std::unique_ptr<Gecode::Space> root, Subject subject, std::uint64_t seed,
                      std::span<const MoveFactory> moves = all_moves());

  /// Keeps as much of these routes as the constraints allow. Call it before `construct`.
  void adopt(const std::vector<std::vector<int>>& routes, std::span<const Network::Proposal> adjustments = {});
  /// Builds the first plan.
  void construct(const std::function<bool()>& interrupted);
  /// `progress` runs from 0 to 1 over the search.
  void move(double progress, const std::function<bool()>& interrupted = {});
  /// Adds to the best plan each left-out request that fits and improves it. Moves may overlook such a place.
  void fill(const std::function<bool()>& interrupted);
  /// Goes on from these routes instead of the current ones, if they hold and are better than the best so far.
  void follow(const std::vector<std::vector<int>>& routes, std::span<const Network::Proposal> adjustments);

  const Best& best() { return current_.best(); }
  /// Forgets a best plan that proved wrong, so that worse ones count again.
  void reset_best(Best earlier) { current_.reset_best(std::move(earlier)); }
  const Domain& current() { return domain_; }
  const Requests& requests() const { return requests_; }
  Counts counts() const;

 private:
  void follow_schedule(double progress);
  void return_to_best();
  void raise_penalties();
  int draw_target();
  void try_move(Move& move, std::span<const int> chosen, const std::function<bool()>& interrupted);
  bool take_decoded();

  MoveSpace space_;
  Domain& domain_;
  Random random_;
  Requests requests_;
  Relaxer relaxer_;
  Dive dive_;
  Removal removal_;
  MoveContext context_;
  std::int64_t moves_ = 0;
  CurrentPlan current_;
  Bandit bandit_;
  Acceptance acceptance_;
  Cycles cycles_;
  FleetTrials fleet_trials_;
  std::optional<Reorderer> reorderer_;  // makes all moves if a decoder reads the order
  bool root_is_empty_;                  // if not, only moves that spare the root's visits apply
  int cooled_levels_ = 0;               // so many have cooled, and have yet to be held against the best plan's
  std::vector<int> culprits_;           // visits that the broken rules read
  std::vector<int> queue_;
};

}  // namespace seqcp
