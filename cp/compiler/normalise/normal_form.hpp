#pragma once

#include <vector>

#include "cp/compiler/blueprint.hpp"
#include "cp/formula/infinities.hpp"

namespace seqcp::compiler {

/// Rewrites the pieces of the rules, and the objective's terms by level, into the forms that the recognisers know.
/// The same plans hold afterwards, and they cost the same.
void normalise(Formulas& formulas, const NodeMap& node_map, const Options& options, InfinityFinder& infinities,
               std::vector<Piece>& rules, std::vector<std::vector<Piece>>& terms);

}  // namespace seqcp::compiler
