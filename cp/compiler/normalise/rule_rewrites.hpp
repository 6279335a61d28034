#pragma once

#include <vector>

#include "cp/compiler/normalise/rewriting.hpp"

namespace seqcp::compiler {

/// Rewrites a rule's pieces into others, of which one is false exactly if one of the old ones is. It moves negations
/// inwards, splits conjunctions, and drops the guards that absence implies. A piece that gains nothing stays as it is.
std::vector<Id> rewrite_rule(Rewriting& rewriting, const std::vector<Id>& pieces);

/// As `rewrite_rule`, but it leaves comparisons whole. So it may come before their sides are simplified.
std::vector<Id> rewrite_logic(Rewriting& rewriting, const std::vector<Id>& pieces);

}  // namespace seqcp::compiler
