#pragma once

#include <optional>

#include "cp/data/tables/data.hpp"
#include "cp/model/instance.hpp"
#include "models/formats/tours/tsplib.hpp"

namespace seqcp {

// TSPLIB's FIXED_EDGES_SECTION lists legs that every plan must have. They become rules beside the model's own, so no
// model needs a name for them.

/// Adds the section, if the file has one, as a table that only these functions read.
void read_fixed_edges(const TsplibFile& file, bool directed, Data& data);

/// Takes that table out of the data.
std::optional<DataTable> take_fixed_edges(Data& data);

/// Gives the instance's program a rule for each edge. Throws unless one sequence variable orders the file's nodes.
void add_fixed_edge_rules(const DataTable& edges, Instance& instance);

}  // namespace seqcp
