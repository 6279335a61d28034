#pragma once

#include <optional>
#include <vector>

#include "cp/compiler/normalise/rewriting.hpp"

namespace seqcp::compiler {

/// Simpler conditions, of which one is false exactly if this one is; or nothing if it has no simpler form.
std::optional<std::vector<Id>> rewrite_comparison(Rewriting& rewriting, Id condition);

/// The `before` that a comparison of two stops' positions means, if they are on one route.
std::optional<Id> positions_as_before(Rewriting& rewriting, Id condition);

}  // namespace seqcp::compiler
