#pragma once

#include <string>
#include <vector>

#include "cp/solver/solve.hpp"

namespace seqcp::cli {

/// A line for each distinct reason, with all the routes that give it: "route[1], route[4]: rule seats: ...".
std::vector<std::string> reason_lines(const Instance& instance, const Omission& omission);

/// The names of the visits that are left out, joined by commas.
std::string omitted_names(const Instance& instance, const Omission& omission);

}  // namespace seqcp::cli
