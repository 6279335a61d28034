#pragma once

#include <string>
#include <vector>

#include "cp/data/bind/merged_table.hpp"

namespace seqcp::binding {

/// Warns where `1.200` is read as 1.2 on weak grounds. Coordinates are such grounds: they are often pasted, with their
/// points, into a sheet that parts thousands by points. `tables` runs parallel to the program's.
void warn_of_doubtful_points(const Program& program, const std::vector<MergedTable>& tables,
                             std::vector<std::string>& warnings);

}  // namespace seqcp::binding
