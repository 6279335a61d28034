#pragma once

#include "cp/compiler/recognise/shapes.hpp"

namespace seqcp::compiler {

/// Gives a `nested` rule to its route constraint, or else writes it out. Each pair of its lists has one length.
void add_nesting(Shapes& shapes, const Piece& rule);

/// Takes the rules about which visits may share a route or follow one another. The requests must be known.
void take_successions(Shapes& shapes);

}  // namespace seqcp::compiler
