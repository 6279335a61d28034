#pragma once

#include "cp/solver/incumbent.hpp"

namespace seqcp::solver {

/// Lets each route start just in time for its first stop, unless the plan would then break a rule or cost more.
void start_routes_late(Incumbent& incumbent);

}  // namespace seqcp::solver
