#pragma once

#include "cp/compiler/recognise/shapes.hpp"

namespace seqcp::compiler {

/// Takes from the blueprint's formulas those that say that visits are served together, or that at most or exactly one
/// of some visits is. Call it once the ties are known.
void take_selections(Shapes& shapes);

}  // namespace seqcp::compiler
