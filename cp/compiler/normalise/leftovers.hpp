#pragma once

#include <functional>

#include "cp/compiler/normalise/plan_ranges.hpp"

/// Tidies the formulas that no recogniser has taken.
namespace seqcp::compiler {

/// Calls `visit` once for each formula that the blueprint's rules, costs, schedules or quantities have as a part.
/// `Formulas` also holds those that were rewritten or taken.
void for_each_formula_in_use(const Formulas& formulas, const Blueprint& blueprint,
                             const std::function<void(Id)>& visit);

/// Drops the rules that hold by the ranges of their parts. Decoders know a structure by all its rules, so until they
/// have had their turn, those that read variables are spared.
void drop_tautologies(const Formulas& formulas, PlanRanges& ranges, Blueprint& blueprint, bool spare_variables);

/// Drops the quantities that nothing reads.
void drop_unread_quantities(const Formulas& formulas, Blueprint& blueprint);
/// Whether any quantity is left.
bool carries_quantities(const Blueprint& blueprint);

}  // namespace seqcp::compiler
