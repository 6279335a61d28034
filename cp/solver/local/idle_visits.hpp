#pragma once

#include "cp/solver/incumbent.hpp"
#include "search/engine/budget.hpp"

namespace seqcp::solver {

/// Takes out of the best plan the declared optional visits, alone or in pairs side by side, that it does as well
/// without. No search tells such plans apart.
void drop_idle_visits(Incumbent& incumbent, const Budget& budget);

}  // namespace seqcp::solver
