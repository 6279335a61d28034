#include "propagators/timing/leg_curves.hpp"

#include "propagators/core/tuning.hpp"

namespace seqcp {

LegCurves::LegCurves(const std::vector<int>& route_kinds, std::vector<int> node_kinds, Derive derive)
    : node_kinds_(std::move(node_kinds)), kinds_(std::ranges::max(node_kinds_) + 1), derive_(std::move(derive)) {
  for (const int kind : route_kinds) first_keys_.push_back(kind * kinds_ * kinds_);
  const std::uint64_t keys = std::ranges::max(first_keys_) + kinds_ * kinds_;
  shares_slots_ = keys > tuning::routes::most_curve_slots;
  slots_.resize(shares_slots_ ? tuning::routes::most_curve_slots : keys);
}

void LegCurves::let_wait() {
  waits_ = true;
  forget();
}

void LegCurves::forget() {
  knots_.clear();
  std::ranges::fill(slots_, Slot());
}

void LegCurves::fill(Slot& slot, std::uint64_t key, int route, int from, int to) {
  fresh_.clear();
  const double last_departure = derive_(route, from, to, fresh_);
  if (waits_) allow_waiting(fresh_, last_departure);
  fresh_.push_back({infinity, infinity});
  if (knots_.size() + fresh_.size() > tuning::routes::most_cached_knots) forget();
  slot.key = key;
  slot.first_knot = knots_.size();
  knots_.insert(knots_.end(), fresh_.begin(), fresh_.end());
}

}  // namespace seqcp
