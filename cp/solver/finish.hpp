#pragma once

#include "cp/solver/incumbent.hpp"
#include "cp/solver/solve.hpp"
#include "search/engine/budget.hpp"

namespace seqcp::solver {

/// Tidies the best plan, calls `on_final_plan`, and explains what is left out or why there is no plan. The result lacks
/// only its statistics. `proved` says that no better plan exists.
Result finish(Incumbent& incumbent, bool proved, const Budget& budget, const std::function<void()>& on_final_plan);

}  // namespace seqcp::solver
