#pragma once

#include <functional>
#include <vector>

#include "propagators/core/decoder.hpp"
#include "search/accept/acceptance.hpp"
#include "search/engine/move_space.hpp"
#include "search/repair/repairer.hpp"

namespace seqcp {

/// Relaxes and reinserts the visits of a sequence whose values a decoder chooses. The decoder evaluates each order
/// first. Only new best plans, and orders whose outcome depends on other rules or costs, go to the space.
///
/// It minimises lexicographically: the decoder's violation, the penalty of broken formulas, then the cost.
class Reorderer {
 public:
  /// Returns whether the plan in the domain may be kept.
  using Judge = std::function<bool()>;

  Reorderer(MoveSpace& space, const Decoding& decoding, const Requests& requests, Random& random, Judge judge);

  /// Keeps the order of these visits as far as the decoder allows.
  void adopt(std::span<const int> visits);
  /// The first move decodes the order unchanged.
  void move(double progress);

  std::int64_t relaxed_visits() const { return relaxed_visits_; }

 private:
  void insert(std::vector<int>& order, int visit, bool at_random);
  void relax(bool held_back);
  double draw_allowance(double progress);
  void keep_infeasible(const Decoder::Outcome& outcome);
  void consider_feasible(const Decoder::Outcome& outcome, bool must_improve, bool forced);
  bool commit(double cost);
  void keep(const Decoder::Outcome& outcome);

  MoveSpace& space_;
  Domain& domain_;
  const Decoding& decoding_;
  Decoder& decoder_;
  Decoder::SearchParameters parameters_;
  Random& random_;
  Repairer repairer_;
  Judge judge_;
  bool has_all_costs_;     // the decoder's cost is the total cost
  bool has_all_rules_;     // and it also enforces every rule
  Acceptance acceptance_;  // unless `has_all_costs_`
  std::vector<int> order_;
  std::vector<int> trial_;
  std::vector<int> relaxed_;
  std::vector<int> removed_;
  std::vector<int> culprits_;
  Decoder::Outcome current_{infinity, infinity};
  Cost cost_ = infinity;  // of the current plan, including the costs that the decoder does not know
  double penalty_ = 0;
  double least_cost_ = infinity;
  double least_violation_ = infinity;
  bool stale_ = true;  // the order must be decoded again
  std::int64_t relaxed_visits_ = 0;
};

}  // namespace seqcp
