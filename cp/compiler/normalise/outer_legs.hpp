#pragma once

#include <vector>

#include "cp/compiler/normalise/rewriting.hpp"

namespace seqcp::compiler {

/// A rule or cost on `next(s)` for each stop is a loop over all legs but the first, and one on `previous(s)` lacks the
/// last. This joins such a loop with the piece that says the same of the missing leg, even one of another rule or term.
///
/// A time that nothing reads at a route's start or end may be tied to the missing leg. That rules out only values of
/// that time, for which others serve as well. `other_costs` only count as reading.
void join_outer_legs(Rewriting& rewriting, std::vector<Piece>& rules, std::vector<Piece>& costs,
                     const std::vector<Piece>& other_costs);

}  // namespace seqcp::compiler
