#include "search/repair/price_scale.hpp"

#include <algorithm>

namespace seqcp {

PriceScale::PriceScale(std::span<const Structure::Level> levels) : weights_(levels.size(), 1), widest_(levels.size()) {
  constexpr double margin = 16;           // the constraints only estimate their prices' ranges
  constexpr double unpriced_step = 1e-3;  // for a level that no constraint prices
  constexpr double heaviest = 1e200;      // keeps prices finite under very many levels
  double below = 0;
  for (int level = static_cast<int>(levels.size()) - 1; level >= 0; --level) {
    const bool priced = levels[level].largest_price > 0;
    const double step = priced ? levels[level].smallest_price : unpriced_step;
    if (below > 0) weights_[level] = std::min(heaviest, margin * below / step);
    widest_[level] = std::max(1.0, weights_[level] * (priced ? levels[level].largest_price : unpriced_step));
    below += widest_[level];
  }
}

double PriceScale::price_of_levels(const Cost& rise) const {
  const int deciding = rise.deciding_level();
  double price = weights_[deciding] * rise[deciding];
  // Costs that no price shows may be of any size, and must not overrule a higher level.
  for (int level = deciding + 1; level < rise.levels(); ++level)
    price += std::clamp(weights_[level] * rise[level], -widest_[level], widest_[level]);
  return price;
}

}  // namespace seqcp
