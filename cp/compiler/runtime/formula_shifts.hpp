#pragma once

#include "cp/compiler/runtime/formula_index.hpp"
#include "propagators/core/route_constraint.hpp"

namespace seqcp::compiler {

/// Shifts each variable of a violated comparison by the violation, and lists the shifts that bring the rule nearer to
/// holding. `turn` counts calls, so that a long balance is entered at another event each time.
void propose_shifts(const FormulaIndex& index, const Domain& domain, const Placed& placed,
                    const FormulaIndex::Item& item, std::size_t& turn, std::vector<Adjustment>& adjustments);

/// Whether the cost is lower with this time at its upper bound than at its lower bound.
bool is_cheaper_later(const FormulaIndex& index, const Domain& domain, const FormulaIndex::Item& cost, int address);

}  // namespace seqcp::compiler
