#pragma once

#include "cp/compiler/normalise/rewriting.hpp"
#include "cp/compiler/recognise/cost_shapes.hpp"

/// These take what they can of the rules and costs that are left as formulas, so call them after the last cost.
namespace seqcp::compiler {

/// Limits on `load`, and on quantities that rise and fall as a load does, go to a `Capacity`.
void take_loads(Shapes& shapes, Rewriting& rewriting);

/// A quantity that adds up the legs, and may wait for an opening time, is a schedule's earliest time. Upper bounds on
/// it become that schedule's windows, and costs that rise with it become the schedule's.
void take_clocks(Shapes& shapes, Rewriting& rewriting, CostShapes& cost_shapes);

}  // namespace seqcp::compiler
