#pragma once

#include <algorithm>
#include <cmath>

#include "propagators/core/random.hpp"
#include "propagators/core/tuning.hpp"

namespace seqcp {

/// Steers the temperature of annealing, so that a falling share of all moves is accepted although it raises the cost.

class Thermostat {
 public:
  /// By how much the next move may raise the cost, in units of `Annealing::scale`. `progress` runs from 0 to 1.
  double draw_allowance(double progress, Random& random) {
    using namespace tuning::accept;
    if (std::abs(progress - progress_) > 1e-3) {
      progress_ = progress;
      share_ = first_share * std::pow(last_share / first_share, progress);
      hottest_ = first_hottest * std::pow(last_hottest / first_hottest, progress);
    }
    return -heat_ * std::min(1.0, (1 - progress) / quench) * std::log(random.fraction());
  }

  void observe(bool rose) {
    using namespace tuning::accept;
    if (progress_ < 1 - quench)
      heat_ = std::clamp(heat_ * (1 + thermostat_gain * (share_ - (rose ? 1 : 0))), coldest, hottest_);
  }

 private:
  double heat_ = tuning::accept::first_heat;
  double progress_ = 0;
  double share_ = tuning::accept::first_share;
  double hottest_ = tuning::accept::first_hottest;
};

}  // namespace seqcp
