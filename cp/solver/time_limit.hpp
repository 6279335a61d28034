#pragma once

#include <optional>

#include "cp/solver/solve.hpp"

namespace seqcp::solver {

inline constexpr double default_seconds = 10;

/// The limit that was given, or the default if nothing else ends the search.
inline std::optional<double> time_limit_of(const SolveOptions& options) {
  return options.time_limit || options.moves || options.exact ? options.time_limit : default_seconds;
}

}  // namespace seqcp::solver
