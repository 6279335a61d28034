#pragma once

#include "propagators/scheduling/lags.hpp"

namespace seqcp {

/// Adds links until the earliest starts overload no resource and satisfy one link of each pair. It picks the conflict
/// with the least slack, and branches on its link with the most slack: first the link, then its negation. It excludes
/// no schedule, and leaves the starts for another brancher to fix.
void branch_on_conflicts(Gecode::Home home, const Lags& lags);

}  // namespace seqcp
