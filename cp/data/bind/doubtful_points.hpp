#pragma once

#include <string>
#include <vector>

#include "cp/data/bind/merged_table.hpp"

namespace seqcp::binding {

/// Warns where `1.200` is read as 1.2 but may mean 1200. Decimal points in coordinates do not settle this, since they
/// are often pasted into a sheet that separates thousands by points. `tables` runs parallel to the program's.
void warn_of_doubtful_points(const Program& program, const std::vector<MergedTable>& tables,
                             std::vector<std::string>& warnings);

}  // namespace seqcp::binding
