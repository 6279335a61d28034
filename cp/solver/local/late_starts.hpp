#pragma once

#include "cp/solver/judge.hpp"

namespace seqcp::solver {

/// Lets each route start just in time for its first stop, unless the plan would then break a rule or cost more.
void start_routes_late(Judge& judge);

}  // namespace seqcp::solver
