#include "cp/compiler/pass/pass_planner.hpp"

namespace seqcp::compiler {

void plan_route_pass(Shapes& /*shapes*/) {}

}  // namespace seqcp::compiler
