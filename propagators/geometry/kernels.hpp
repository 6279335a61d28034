#pragma once

#include <span>

#include "propagators/geometry/plane.hpp"

namespace seqcp {

/// The innermost loops of the scan of gaps. Every version gives the same bits.
struct Kernels {
  static constexpr int lanes = 4;

  /// The index of the first least value. There must be one, and none may be NaN.
  int (*index_of_least)(std::span<const double> values);
  /// `Plane::distance` from one node to each of the others; on a sphere, only the plain version gives it. `results`
  /// needs room for `lanes` more.
  void (*distances)(const Plane& plane, int node, std::span<const int> others, double* results);
};

const Kernels& plain_kernels();
/// With vector instructions, if this processor has them.
const Kernels& fastest_kernels();

}  // namespace seqcp
