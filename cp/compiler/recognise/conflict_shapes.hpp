#pragma once

#include "cp/compiler/recognise/shapes.hpp"

namespace seqcp::compiler {

/// Takes the rules over every two stops of a route that read only data and the order of those stops' requests.
void take_conflicts(Shapes& shapes);

}  // namespace seqcp::compiler
