#pragma once

#include <span>
#include <vector>

#include "propagators/core/route_constraint.hpp"

namespace seqcp {

/// A gap's price is one number, so that gaps can be scanned quickly. This weighs the objective's levels in it, each
/// above all that the lower ones can add to one insertion. Prices only choose which places are tried, and in what
/// order: the outcomes are compared level by level.
class PriceScale {
 public:
  explicit PriceScale(std::span<const Structure::Level> levels);

  double weight(int level) const { return weights_[level]; }
  /// The price of a place that changes the cost by so much.
  double price_of(const Cost& rise) const { return weights_.size() == 1 ? rise[0] : price_of_levels(rise); }

 private:
  double price_of_levels(const Cost& rise) const;

  std::vector<double> weights_;
  std::vector<double> widest_;  // by level: the most that it adds to a price
};

}  // namespace seqcp
