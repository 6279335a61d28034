#pragma once

#include <array>
#include <string>
#include <vector>

#include "cp/data/tables/data.hpp"

namespace seqcp::binding {

/// The rows of a table that a router was asked about.
struct Stops {
  std::string table;
  std::vector<std::string> ids;
  std::vector<std::array<double, 2>> points;  // latitude and longitude, by row; not finite where there are none
};

/// A router's matrix in the order of the tables' rows, found by matching its places to their coordinates. Where either
/// has none, the order stays. Warns of a doubtful match, and throws if the reply is for other places.
DataMatrix in_order_of_stops(const DataMatrix& reply, const Stops& from, const Stops& to,
                             std::vector<std::string>& warnings);

}  // namespace seqcp::binding
