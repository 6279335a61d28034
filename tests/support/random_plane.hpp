#pragma once

#include "propagators/core/random.hpp"
#include "propagators/geometry/plane.hpp"

namespace seqcp::test {

/// Points on a grid with this many lines, so that a small one has many ties.
inline Plane random_plane(int nodes, int lines, Random& random) {
  Plane plane;
  for (int node = 0; node < nodes; ++node)
    plane.points.push_back({0.1 * random.below(lines), 0.1 * random.below(lines)});
  return plane;
}

}  // namespace seqcp::test
