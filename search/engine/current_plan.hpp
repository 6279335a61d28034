#pragma once

#include <functional>
#include <limits>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "search/engine/move_space.hpp"
#include "search/engine/requests.hpp"

namespace seqcp {

/// How good a plan is. Lower is better.
struct Standing {
  bool broken = true;
  int missing = 0;  // wanted visits
  Cost cost = infinity;

  bool complete() const { return !broken && missing == 0; }
  bool operator==(const Standing&) const = default;
  bool operator<(const Standing& other) const {
    if (broken != other.broken) return other.broken;
    return missing != other.missing ? missing < other.missing : cost < other.cost;
  }
};

/// A search's current plan and its best one. A move changes the domain into a candidate, which either takes the current
/// plan's place or is undone by the caller.
class CurrentPlan {
 public:
  struct Best {
    Standing standing;
    std::optional<Domain> domain;
    std::shared_ptr<Gecode::Space> solved;  // only if the space has more to decide than the routes
  };
  using Test = std::function<bool(const Cost& cost)>;

  /// `moves` counts the search's moves, which pay for copies of the best plan.
  CurrentPlan(MoveSpace& space, const Requests& requests, const std::int64_t& moves)
      : space_(space), domain_(space.domain()), requests_(requests), moves_(moves) {}

  const Cost& cost() const { return cost_; }
  /// The wanted requests that the current plan lacks, in an order that the caller may change.
  std::vector<int>& missing() { return missing_; }
  bool is_complete() const { return missing_.empty() && domain_.state()[address::broken] == 0; }

  /// Gives the wanted requests that the candidate lacks. Only the `reconsidered` ones can have been dropped.
  std::span<const int> examine(std::span<const int> reconsidered);
  /// Makes the examined candidate the current plan, if `admits` its cost and the rest of the space can be solved.
  bool take(const Test& admits = {});
  /// Candidates that use more routes are not taken.
  void limit_routes(int most) { most_routes_ = most; }

  /// Makes another plan the current one.
  void restore(const Domain& domain, const Cost& cost, std::vector<int> missing = {});
  /// Lists what the domain lacks from scratch, and gives all its unserved requests but the intermediate stops.
  std::vector<int> recount();

  /// On a large instance, a best plan that lasted for only a few moves may have been passed over.
  const Best& best();
  /// It may lag behind `best`, but takes no copy.
  const Cost& best_known_cost() const { return best_.standing.cost; }
  void reset_best(Best earlier) { best_ = std::move(earlier); }

 private:
  void record_best(std::shared_ptr<Gecode::Space> solved);

  MoveSpace& space_;
  Domain& domain_;
  const Requests& requests_;
  const std::int64_t& moves_;
  int most_routes_ = std::numeric_limits<int>::max();
  Cost cost_ = infinity;
  std::vector<int> missing_;
  std::vector<int> candidate_missing_;
  Best best_;
  std::optional<Standing> pending_best_;  // the current plan's, if it is the best but has not been copied
  std::int64_t copying_paid_until_ = std::numeric_limits<std::int64_t>::min();  // in moves
};

}  // namespace seqcp
