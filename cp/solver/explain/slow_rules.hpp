#pragma once

#include <vector>

#include "cp/compiler/compilation.hpp"
#include "cp/solver/solve.hpp"

namespace seqcp::solver {

/// Says what makes it slow, and what to try, for each formula with a notable share of the time, and for the costs in a
/// slow schedule that links routes. `line_of` has the place in `lines` of each label, from 1.
void advise_on_slow_rules(const compiler::Compilation& compilation, const std::vector<int>& line_of,
                          std::vector<Statistics::Rule>& lines);

}  // namespace seqcp::solver
