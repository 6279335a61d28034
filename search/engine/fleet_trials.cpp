#include "search/engine/fleet_trials.hpp"

#include <algorithm>

#include "propagators/core/tuning.hpp"

namespace seqcp {

FleetTrials::FleetTrials(const MoveContext& context, CurrentPlan& current)
    : context_(context),
      current_(current),
      next_(tuning::moves::first_fleet_trial),
      length_(tuning::moves::fleet_trial_moves) {}

void FleetTrials::advance(std::int64_t moves, double progress, bool may_begin) {
  using namespace tuning::moves;
  if (trial_ && (has_succeeded() || moves >= next_ || progress > last_fleet_trial_ends)) end(moves);
  const bool due = may_begin && !trial_ && moves >= next_ && progress < last_fleet_trial_begins;
  if (due && current_.is_complete() && context_.routes.used_routes().size() > 1) begin(moves);
}

void FleetTrials::begin(std::int64_t moves) {
  const Routes& routes = context_.routes;
  current_.best();
  context_.domain.keep();
  trial_.emplace(Trial{context_.domain, current_.cost()});
  next_ = moves + length_;

  int shortest = context_.random.pick(routes.used_routes());
  for (int draw = 1; draw < tuning::moves::routes_drawn_for_trial; ++draw) {
    const int route = context_.random.pick(routes.used_routes());
    if (routes.size(route) < routes.size(shortest)) shortest = route;
  }
  std::vector<int> requests;
  for (const int visit : routes.stops(shortest)) requests.push_back(context_.requests.of(visit));
  std::ranges::sort(requests);
  requests.erase(std::unique(requests.begin(), requests.end()), requests.end());

  limit_routes(static_cast<int>(routes.used_routes().size()) - 1);
  const bool emptied = context_.removal.run(requests);
  current_.examine(requests);
  if (!emptied || !current_.take()) finish(false, moves);
}

void FleetTrials::end(std::int64_t moves) { finish(has_succeeded(), moves); }

/// Trials that fail get longer and rarer.
void FleetTrials::finish(bool succeeded, std::int64_t moves) {
  if (!succeeded) current_.restore(trial_->before, trial_->cost);
  limit_routes(context_.routes.count());
  trial_.reset();
  next_ = moves + (succeeded ? 0 : tuning::moves::pause_after_failed_trial * length_);
  length_ += succeeded ? 0 : length_ / 2;
}

void FleetTrials::limit_routes(int most) {
  context_.dive.limit_routes(most);
  current_.limit_routes(most);
}

}  // namespace seqcp
