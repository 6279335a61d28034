#pragma once

#include "cp/compiler/runtime/formula_index.hpp"

namespace seqcp::compiler {

/// Recomputes the model's quantities along these routes, and writes them to the state.
void carry_quantities(const FormulaIndex& index, Domain& domain, std::span<const int> routes);

}  // namespace seqcp::compiler
