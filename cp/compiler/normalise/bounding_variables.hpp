#pragma once

#include <vector>

#include "cp/compiler/normalise/rewriting.hpp"

namespace seqcp::compiler {

/// A cell that rules only bound from below, and that costs only prefer low, is the greatest of its bounds. Thus
/// `finish(a) <= makespan` makes `makespan` a `max`, and `late[s] >= time[s] - s.close` makes `late[s]` a lateness.
///
/// Replaces such cells in the costs, drops their bounds from the rules, and lists them in `Blueprint::defined`.
void define_bounding_variables(Rewriting& rewriting, std::vector<Piece>& rules, std::vector<Piece>& costs);

}  // namespace seqcp::compiler
