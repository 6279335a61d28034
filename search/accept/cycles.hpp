#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>

#include "propagators/core/random.hpp"

namespace seqcp {

/// Beyond some length, one annealing gains less than several short ones that each start from the best plan. This
/// divides a search into such cycles, if its budget is large for the instance.
class Cycles {
 public:
  explicit Cycles(int requests, bool may_roam = false)
      : length_(moves_a_request * std::max(requests, 10) * std::max(1.0, requests / 200.0)), may_roam_(may_roam) {}

  /// Returns whether a further cycle begins. `progress` runs from 0 to 1 over the search.
  bool advance(double progress, std::int64_t moves, Random& random) {
    const auto made = static_cast<double>(moves);
    // The pace of the first moves tells how many there will be.
    if (count_ == 0 && progress > 0 && (progress >= 0.05 || made >= length_ / 4))
      count_ = std::max(1.0, std::floor(made / progress / length_));
    const double position = progress * std::max(1.0, count_);
    const bool begins = std::floor(position) != current_;
    if (begins) {
      current_ = std::floor(position);
      start_ = roams() ? latest_roaming_start * random.fraction()
                       : earliest_start + (latest_start - earliest_start) * random.fraction();
    }
    progress_ = start_ + (1 - start_) * (position - current_);
    return begins;
  }

  /// With many cycles, such a search heats further, and at first each goes on from the last one's plan.
  bool roams() const { return may_roam_ && count_ >= fewest_to_roam; }
  bool starts_from_best() const { return !roams() || current_ >= roaming_share * count_; }

  /// How far the annealing has come, up to 1. Later cycles skip the hottest part, which would melt the whole plan.
  double progress() const { return progress_; }

 private:
  static constexpr double moves_a_request = 700;
  static constexpr double earliest_start = 0.15;
  static constexpr double latest_start = 0.4;
  static constexpr double fewest_to_roam = 6;
  static constexpr double latest_roaming_start = 0.3;
  static constexpr double roaming_share = 0.6;

  double length_;  // the fewest moves of a cycle
  bool may_roam_;
  double count_ = 0;  // until it is known
  double current_ = 0;
  double start_ = 0;
  double progress_ = 0;
};

}  // namespace seqcp
