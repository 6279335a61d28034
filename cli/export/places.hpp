#pragma once

#include <optional>

#include "cp/model/instance.hpp"

namespace seqcp::cli {

/// Where a table's rows lie: by the first `great_circle` or `euclidean` matrix over it for which the data has
/// coordinates, even if a given matrix takes its place.
std::optional<Coordinates> places_of(const Instance& instance, int table);

}  // namespace seqcp::cli
