#pragma once

#include "cp/compiler/proof/formula_filter.hpp"
#include "cp/compiler/runtime/model_space.hpp"

namespace seqcp::compiler {

/// Once the routes are fixed, fixes the integer variables and then narrows times until the chosen ones will do.
void branch_on_values(ModelSpace& space, const Grounding& grounding, FormulaFilter* formulas);

}  // namespace seqcp::compiler
