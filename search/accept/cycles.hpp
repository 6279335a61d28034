#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "propagators/core/random.hpp"
#include "propagators/core/tuning.hpp"

namespace seqcp {

/// Beyond some length, one annealing gains less than several short ones that each start from the best plan. This
/// divides a search into such cycles, if its budget is large for the instance.
class Cycles {
 public:
  explicit Cycles(int requests, bool needs_diversity = false)
      : length_(tuning::accept::cycle_moves_a_request * std::max(requests, tuning::accept::fewest_cycle_requests) *
                std::max(1.0, requests / tuning::accept::requests_for_longer_cycles)),
        needs_diversity_(needs_diversity) {}

  /// Returns whether a further cycle begins. `progress` runs from 0 to 1 over the search.
  bool advance(double progress, std::int64_t moves, Random& random) {
    using namespace tuning::accept;
    const auto made = static_cast<double>(moves);
    // The pace of the first moves tells how many there will be.
    if (count_ == 0 && progress > 0 && (progress >= pace_known_at || made >= length_ / 4))
      count_ = std::max(1.0, std::floor(made / progress / length_));
    const double position = progress * std::max(1.0, count_);
    const bool begins = std::floor(position) != current_;
    if (begins) {
      current_ = std::floor(position);
      start_ = diversifies() ? latest_diversifying_restart * random.fraction()
                             : earliest_restart + (latest_restart - earliest_restart) * random.fraction();
    }
    progress_ = start_ + (1 - start_) * (position - current_);
    return begins;
  }

  /// If so, cycles start hotter, and the early ones go on from the last one's plan instead of the best.
  bool diversifies() const { return needs_diversity_ && count_ >= tuning::accept::fewest_cycles_to_diversify; }
  bool starts_from_best() const { return !diversifies() || current_ >= tuning::accept::diversifying_share * count_; }

  /// How far the annealing has come, up to 1.
  double progress() const { return progress_; }

 private:
  double length_;  // the fewest moves of a cycle
  bool needs_diversity_;
  double count_ = 0;  // until it is known
  double current_ = 0;
  double start_ = 0;
  double progress_ = 0;
};

}  // namespace seqcp
