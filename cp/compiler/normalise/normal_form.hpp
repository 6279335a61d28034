#pragma once

#include <vector>

#include "cp/compiler/normalise/rewriting.hpp"

namespace seqcp::compiler {

/// Rewrites the pieces of the rules, and the objective's terms, into the forms that the recognisers know. The same
/// plans hold afterwards, and they cost the same. A term may become several costs.
void normalise(Rewriting& rewriting, std::vector<Piece>& rules, std::vector<Piece>& costs);

}  // namespace seqcp::compiler
