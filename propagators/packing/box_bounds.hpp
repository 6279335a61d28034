#pragma once

#include <span>
#include <vector>

#include "propagators/packing/box.hpp"

namespace seqcp {

/// Proves that some boxes cannot share their floor, by their area under dual feasible functions (Fekete and Schepers).
class BoxBounds {
 public:
  explicit BoxBounds(const std::vector<Box>& boxes);

  /// The least part of the floor that the box covers; above 1 if it has no form.
  double share(int box) const { return volumes_[box * count]; }
  bool may_fit(std::span<const int> boxes) const;

 private:
  static constexpr std::size_t scalings = 5;
  static constexpr std::size_t count = scalings * scalings;

  std::vector<double> volumes_;  // by box, then by pair of scalings
};

/// A lower bound on the floors that the boxes need. It tries far more functions than `BoxBounds` does.
int fewest_floors(const std::vector<Box>& boxes);

}  // namespace seqcp
