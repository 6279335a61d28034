#pragma once

#include <span>
#include <vector>

#include "cp/solver/complete/graph.hpp"
#include "cp/solver/complete/work.hpp"

namespace seqcp::solver::completion {

enum class Outcome : std::uint8_t { found, refuted, unknown };

/// Searches for values under which all the conditions hold, and prefers low ones. `values` has an entry for each
/// variable of the graph. Those entries are tried first, and are overwritten only on success.
Outcome search_values(const Graph& graph, std::span<const Id> conditions, std::vector<double>& values, Work& work);

}  // namespace seqcp::solver::completion
