#pragma once

#include "propagators/scheduling/lags.hpp"

namespace seqcp {

/// Adds links until the earliest starts overload no resource and keep one link of each pair. It takes the conflict with
/// the least room to resolve it; first the link with the most room holds, and then it does not. It drops no schedule,
/// and leaves the starts for another brancher to fix.
void branch_on_conflicts(Gecode::Home home, const Lags& lags);

}  // namespace seqcp
