#pragma once

#include <algorithm>
#include <cmath>

#include "propagators/core/random.hpp"

namespace seqcp {

/// Steers the temperature of annealing, so that a falling share of all moves is accepted although it raises the cost.
/// That share suits very different instances, whereas the best temperatures vary tenfold against any one measure of
/// their costs.
class Thermostat {
 public:
  /// By how much the next move may raise the cost, in units of `Annealing::scale`. `progress` runs from 0 to 1.
  double draw_allowance(double progress, Random& random) {
    if (std::abs(progress - progress_) > 1e-3) {
      progress_ = progress;
      share_ = first_share * std::pow(last_share / first_share, progress);
      hottest_ = first_hottest * std::pow(last_hottest / first_hottest, progress);
    }
    return -heat_ * std::min(1.0, (1 - progress) / quench) * std::log(random.fraction());
  }

  void observe(bool rose) {
    if (progress_ < 1 - quench) heat_ = std::clamp(heat_ * (1 + gain * (share_ - (rose ? 1 : 0))), coldest, hottest_);
  }

 private:
  static constexpr double first_share = 0.25;
  static constexpr double last_share = 0.005;
  static constexpr double gain = 0.01;
  // Where few moves can raise the cost, the share is out of reach and these bounds decide.
  static constexpr double first_hottest = 3;
  static constexpr double last_hottest = 0.1;
  static constexpr double coldest = 1e-15;  // the scale may be that of a huge penalty
  /// In this last part of the search the temperature falls to 0.
  static constexpr double quench = 0.1;

  double heat_ = 0.5;
  double progress_ = 0;
  double share_ = first_share;
  double hottest_ = first_hottest;
};

}  // namespace seqcp
