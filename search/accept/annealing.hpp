#pragma once

#include <algorithm>
#include <cmath>
#include <span>
#include <vector>

#include "propagators/core/random.hpp"
#include "propagators/core/tuning.hpp"

namespace seqcp {

/// A fixed cooling schedule, scaled by what the model's own moves cost.
class Annealing {
 public:
  Annealing() = default;
  /// From a sample of what worsening moves cost.
  explicit Annealing(std::vector<double> rises) {
    using namespace tuning::accept;
    if (rises.empty()) return;
    std::ranges::sort(rises);
    const std::size_t middle = rises.size() / 2;
    scale_ = rises[middle];
    for (std::size_t fine = middle; fine >= fewest_ordinary_rises && fine_scale_ == 0; --fine) {
      if (rises[fine] > penalty_ratio * rises[fine - 1] && rises[fine / 2] > largest_tie_breaker)
        fine_scale_ = rises[fine / 2];
    }
  }

  /// The median cost of a worsening move; 0 if there was none.
  double scale() const { return scale_; }

  /// By how much the next move may raise the cost. `progress` runs from 0 to 1.
  double draw_allowance(double progress, Random& random) const {
    using namespace tuning::accept;
    double scale = scale_;
    if (fine_scale_ > 0) {
      const bool coarse = progress < penalty_phase;
      scale = coarse ? scale_ : fine_scale_;
      progress = coarse ? progress / penalty_phase : (progress - penalty_phase) / (1 - penalty_phase);
    }
    return -scale * hot * std::pow(cold / hot, progress) * std::log(random.fraction());
  }

 private:
  double scale_ = 0;
  double fine_scale_ = 0;
};

}  // namespace seqcp
