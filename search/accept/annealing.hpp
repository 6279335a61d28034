#pragma once

#include <algorithm>
#include <cmath>
#include <span>
#include <vector>

#include "propagators/core/random.hpp"

namespace seqcp {

/// A fixed cooling schedule, scaled by what the model's own moves cost.
class Annealing {
 public:
  Annealing() = default;
  /// From a sample of what worsening moves cost.
  explicit Annealing(std::vector<double> rises) {
    if (rises.empty()) return;
    std::ranges::sort(rises);
    const std::size_t middle = rises.size() / 2;
    scale_ = rises[middle];
    for (std::size_t fine = middle; fine >= fewest_fine_rises && fine_scale_ == 0; --fine) {
      if (rises[fine] > penalty_ratio * rises[fine - 1] && rises[fine / 2] > largest_trace)
        fine_scale_ = rises[fine / 2];
    }
  }

  /// The median cost of a worsening move; 0 if there was none.
  double scale() const { return scale_; }

  /// By how much the next move may raise the cost. `progress` runs from 0 to 1.
  double draw_allowance(double progress, Random& random) const {
    double scale = scale_;
    if (fine_scale_ > 0) {
      const bool coarse = progress < coarse_share;
      scale = coarse ? scale_ : fine_scale_;
      progress = coarse ? progress / coarse_share : (progress - coarse_share) / (1 - coarse_share);
    }
    return -scale * hot * std::pow(cold / hot, progress) * std::log(random.fraction());
  }

 private:
  // Temperatures, in medians of what a worsening move costs.
  static constexpr double hot = 1;
  static constexpr double cold = 0.03;

  // Where most worsening moves pay a huge penalty, no one scale suits both it and the ordinary costs. The schedule then
  // runs twice: on the penalty's scale, and on that of the rises below it.
  static constexpr double penalty_ratio = 1000;
  static constexpr std::size_t fewest_fine_rises = 3;
  static constexpr double largest_trace = 0.01;  // the compiler's tie-breakers are not worth a schedule
  static constexpr double coarse_share = 0.35;

  double scale_ = 0;
  double fine_scale_ = 0;
};

}  // namespace seqcp
