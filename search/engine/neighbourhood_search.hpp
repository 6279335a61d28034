#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "search/accept/acceptance.hpp"
#include "search/accept/cycles.hpp"
#include "search/decode/reorderer.hpp"
#include "search/engine/fleet_trials.hpp"
#include "search/relax/reconnector.hpp"
#include "search/relax/relaxer.hpp"
#include "search/repair/dive.hpp"

namespace seqcp {

/// Large neighbourhood search: each move relaxes some requests, reinserts them, and is accepted by annealing. It always
/// holds a plan, which may leave wanted requests out until it finds room for them.
class NeighbourhoodSearch {
 public:
  /// Lower is better.
  struct Standing {
    bool broken = true;
    int missing = 0;  // wanted visits
    Cost cost = infinity;

    bool complete() const { return !broken && missing == 0; }
    bool operator==(const Standing&) const = default;
    bool operator<(const Standing& other) const {
      return broken != other.broken     ? other.broken
             : missing != other.missing ? missing < other.missing
                                        : cost < other.cost;
    }
  };
  struct Best {
    Standing standing;
    std::optional<Domain> domain;
    std::shared_ptr<Gecode::Space> solved;  // only if the space has more to decide than the routes
  };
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

  NeighbourhoodSearch(std::unique_ptr<Gecode::Space> root, Subject subject, std::uint64_t seed);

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

  /// On a large instance, a best plan that lasted for only a few moves may have been passed over.
  const Best& best();
  /// Forgets a best plan that proved wrong, so that worse ones count again.
  void reset_best(Best earlier) { best_ = std::move(earlier); }
  const Domain& current() { return space_.domain(); }
  const Requests& requests() const { return requests_; }
  Counts counts() const;

 private:
  bool adopt_requests(const std::vector<std::vector<int>>& routes, const std::function<bool(int request)>& chosen);
  bool is_whole() const { return missing_.empty() && domain_.state()[address::broken] == 0; }
  void begin_fleet_trial();
  void end_fleet_trial();
  void return_to_best();
  void draw_allowance();
  int choose_seed();
  bool relax(std::span<const int> chosen, const std::optional<TailExchange>& exchange);
  bool move_blocks(std::span<const int> chosen, const Cost& threshold);
  bool reconnect(double allowance);
  void touch(int route);
  void record_best(std::shared_ptr<Gecode::Space> solved);
  void list_missing(std::span<const int> reconsidered);
  bool judge(const std::function<bool(const Cost& cost)>& admits = {});
  bool judge_order();

  MoveSpace space_;
  Domain& domain_;
  Random random_;
  Requests requests_;
  Relaxer relaxer_;
  BlockCutter cutter_;
  Reconnector reconnector_;
  Dive dive_;
  std::optional<Reorderer> reorderer_;  // takes the place of the four above if a decoder reads the order
  Acceptance acceptance_;
  Cycles cycles_;
  FleetTrials fleet_trials_;
  Cost cost_ = infinity;  // of the current plan
  Cost tried_cost_;       // of the last one judged
  Standing standing_;     // of the current plan
  Best best_;
  int cooled_levels_ = 0;         // so many have cooled, and have yet to be held against the best plan's
  bool best_is_pending_ = false;  // the current plan is better, but has not been copied
  std::int64_t copying_paid_until_ = -(std::int64_t{1} << 40);  // in moves
  std::vector<int> missing_;                                    // the wanted requests that the current plan leaves out
  std::vector<int> now_missing_;                                // and those that the move does
  std::vector<int> culprits_;
  std::vector<int> queue_;
  std::vector<int> removed_;
  std::vector<int> moved_;
  std::vector<int> touched_;
  std::array<std::vector<int>, 2> tails_;
  std::int64_t moves_ = 0;
  std::int64_t relaxed_ = 0;
};

}  // namespace seqcp
