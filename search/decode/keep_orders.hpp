#pragma once

#include <span>
#include <utility>
#include <vector>

namespace seqcp {

/// Moves visits forwards in the sequence until the first of each pair is ahead of the second, unless the pairs form a
/// cycle. Visits are numbered below `visits`, and the sequence need not have them all.
void keep_orders(std::vector<int>& sequence, int visits, std::span<const std::pair<int, int>> orders);

}  // namespace seqcp
