#pragma once

#include "cp/compiler/formulas.hpp"

namespace seqcp::compiler {

/// What a `distinct`, `cumulative` or `nooverlap` formula says, in plain comparisons. Its lists have one length.
Id spell_out(Formulas& formulas, Id constraint);

}  // namespace seqcp::compiler
