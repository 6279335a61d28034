#pragma once

#include <span>
#include <vector>

#include "cp/solver/complete/bounds.hpp"

namespace seqcp::solver::completion {

/// The variables and comparisons that are not fixed, and whose change could mend a condition that `point` breaks.
/// `point` has a value for each node. Those of the first such condition come first, from the top down.
std::vector<Id> find_suspects(const std::vector<Node>& nodes, const Bounds& bounds, std::span<const double> point,
                              std::span<const Id> conditions);

}  // namespace seqcp::solver::completion
