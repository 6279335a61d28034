#include "search/engine/current_plan.hpp"

#include <algorithm>

#include "propagators/core/tuning.hpp"

namespace seqcp {

std::span<const int> CurrentPlan::examine(std::span<const int> reconsidered) {
  std::vector<int>& lacking = candidate_missing_;
  lacking.clear();
  for (const std::span<const int> requests : {std::span<const int>(missing_), reconsidered}) {
    for (const int request : requests) {
      if (requests_[request].wanted && !requests_[request].served(domain_.routes())) lacking.push_back(request);
    }
  }
  std::ranges::sort(lacking);
  lacking.erase(std::unique(lacking.begin(), lacking.end()), lacking.end());
  return lacking;
}

bool CurrentPlan::take(const Test& admits) {
  Standing standing{domain_.state()[address::broken] > 0, 0, space_.cost()};
  if ((admits && !admits(standing.cost)) || std::ssize(domain_.routes().used_routes()) > most_routes_) return false;
  for (const int request : candidate_missing_) standing.missing += requests_[request].size;

  std::unique_ptr<Gecode::Space> solved;
  if (standing.complete() && space_.has_others()) {
    solved = space_.solve();
    if (!solved) {
      // Before the first feasible plan, take infeasible ones so that the search can move.
      if (best_.standing.complete()) return false;
      cost_ = infinity;
      missing_.clear();
      return true;
    }
    standing.cost = space_.cost_of(*solved);
    if (admits && !admits(standing.cost)) return false;
  }
  cost_ = standing.cost;
  missing_ = candidate_missing_;
  pending_best_.reset();
  if (standing < Standing{best_.standing.broken, best_.standing.missing, best_.standing.cost.less_epsilon()} ||
      !best_.domain) {
    pending_best_ = standing;
    if (moves_ >= copying_paid_until_ || solved) record_best(std::move(solved));
  }
  return true;
}

/// A copy takes time in proportion to the instance, so each must be paid for by as many moves.
void CurrentPlan::record_best(std::shared_ptr<Gecode::Space> solved) {
  const std::int64_t moves_a_copy = domain_.routes().nodes() / tuning::accept::nodes_copied_a_move;
  copying_paid_until_ =
      std::max(copying_paid_until_, moves_ - tuning::accept::most_copies_saved_up * moves_a_copy) + moves_a_copy;
  best_.standing = *pending_best_;
  best_.domain = domain_;
  best_.solved = std::move(solved);
  pending_best_.reset();
}

const CurrentPlan::Best& CurrentPlan::best() {
  if (pending_best_) record_best(nullptr);
  return best_;
}

void CurrentPlan::restore(const Domain& domain, const Cost& cost, std::vector<int> missing) {
  best();
  domain_ = domain;
  cost_ = cost;
  missing_ = std::move(missing);
}

std::vector<int> CurrentPlan::recount() {
  std::vector<int> unserved;
  for (int request = 0; request < requests_.size(); ++request) {
    if (!requests_[request].intermediate && !requests_[request].served(domain_.routes())) unserved.push_back(request);
  }
  examine(unserved);
  missing_ = candidate_missing_;
  return unserved;
}

}  // namespace seqcp
