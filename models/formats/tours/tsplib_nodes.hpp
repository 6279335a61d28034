#pragma once

#include <string>

#include "models/formats/benchmark.hpp"
#include "models/formats/tours/tsplib.hpp"

namespace seqcp {

/// Adds the nodes as a table of that name, with `x`, `y` and `z` if the file has them. Their distances become the
/// matrix `travel`, unless a model's `euclidean` can give them. Those of coordinates are computed on demand. With
/// `precedences`, a weight of -1 at (i, j) adds the row (j, i) to that table.
void read_tsplib_nodes(const TsplibFile& file, const std::string& table, const ReadOptions& options, Data& data,
                       DataTable* precedences = nullptr);

/// The one node of DEPOT_SECTION, from 1.
int read_tsplib_depot(const TsplibFile& file);

}  // namespace seqcp
