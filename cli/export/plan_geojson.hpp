#pragma once

#include <string>

#include "cp/solver/solve.hpp"

namespace seqcp::cli {

/// Throws unless some sequence's rows have coordinates.
void require_places(const Instance& instance);

/// The text of `--output x.geojson`: a line for each used route, and a point for each visit, served or not.
std::string plan_geojson(const Instance& instance, const Result& result);

}  // namespace seqcp::cli
