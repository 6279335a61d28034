#pragma once

#include <algorithm>
#include <cmath>

#include "propagators/geometry/matrix.hpp"

namespace seqcp {

/// Estimates of the least difference between two detours that matters, and of the longest detour.
struct LegScale {
  double smallest = 0;
  double largest = 0;
};

inline LegScale sample_legs(const Matrix& legs) {
  constexpr int samples = 64;
  constexpr double resolution = 1e-4;  // as a share of the longest leg
  double longest = 0;
  for (int sample = 0; sample < samples; ++sample) {
    // Two primes spread the pairs over the matrix.
    const double leg = legs(sample * 7919 % legs.nodes(), (sample / 8 + sample * 104729) % legs.nodes());
    if (std::isfinite(leg)) longest = std::max(longest, std::abs(leg));
  }
  if (longest == 0) longest = 1;
  return {resolution * longest, 2 * longest};
}

}  // namespace seqcp
