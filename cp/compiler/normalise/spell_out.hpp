#pragma once

#include "cp/formula/formulas.hpp"

namespace seqcp::compiler {

/// What a `distinct`, `cumulative` or `nooverlap` formula says, in plain comparisons. Its lists have one length.
Id spell_out(Formulas& formulas, Id constraint);

/// A reservoir's condition. The events are a time, an amount, a time, an amount and so on.
Id never_below_zero(Formulas& formulas, Id level, std::vector<Id> events);

}  // namespace seqcp::compiler
