#pragma once

#include "cp/compiler/recognise/shapes.hpp"

namespace seqcp::compiler {

/// Moves the blueprint's quantities, rules and costs that read a single route into its `PassPlan`. Call it last.
void plan_route_pass(Shapes& shapes);

}  // namespace seqcp::compiler
