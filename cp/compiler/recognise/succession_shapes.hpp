#pragma once

#include "cp/compiler/recognise/shapes.hpp"

namespace seqcp::compiler {

/// Takes the rules that forbid legs by their data: loops over a route's legs, and conditions on one visit's neighbour.
/// Local search bans such legs if plans can be built request by request without them, and otherwise prices them.
void take_forbidden_legs(Shapes& shapes);

}  // namespace seqcp::compiler
