#pragma once

#include <functional>
#include <vector>

namespace seqcp::binding {

/// For each of `size` rows a column of its own, at the least total of the finite costs. Shortest augmenting paths,
/// which take quadratic time where most rows have a cheapest column to themselves.
std::vector<int> cheapest_assignment(int size, const std::function<double(int row, int column)>& cost);

}  // namespace seqcp::binding
