#pragma once

#include <functional>
#include <vector>

namespace seqcp::binding {

/// Solves the assignment problem: a distinct column for each of `size` rows, at the least total cost. Costs are finite.
/// Uses shortest augmenting paths, which take quadratic time if most rows have different cheapest columns.
std::vector<int> cheapest_assignment(int size, const std::function<double(int row, int column)>& cost);

}  // namespace seqcp::binding
