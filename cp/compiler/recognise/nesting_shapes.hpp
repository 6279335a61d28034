#pragma once

#include "cp/compiler/recognise/shapes.hpp"

namespace seqcp::compiler {

/// Gives a `nested` rule to its route constraint, or else writes it out. Each pair of its lists has one length.
void add_nesting(Shapes& shapes, const Piece& rule);

/// Among nested pairs, a rule about which kind of visit may follow which is hard if each request keeps it alone.
/// Elsewhere a forbidden leg may be a step on the way to a plan, so it stays a formula, with a price.
void take_successions(Shapes& shapes);

}  // namespace seqcp::compiler
