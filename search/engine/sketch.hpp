#pragma once

#include <optional>

#include "propagators/geometry/matrix.hpp"
#include "search/engine/point_tree.hpp"

namespace seqcp {

/// Places the first `visits` nodes in a plane, so that short legs join near points (FastMap, Faloutsos and Lin 1995).
/// It reads a few dozen rows of the legs. Nothing unless, for a sample of the nodes, the `candidates` nearest points
/// hold nearly all of the shortest legs.
std::optional<PointTree> sketch(const Matrix& legs, int visits, std::size_t candidates);

}  // namespace seqcp
