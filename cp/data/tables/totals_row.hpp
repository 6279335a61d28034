#pragma once

#include <string>
#include <vector>

#include "cp/data/tables/data.hpp"

namespace seqcp::binding {

/// Drops a spreadsheet's last row of totals, with a warning. Warns of rows that look like totals or a footnote, but
/// stay.
void drop_totals(DataTable& table, std::vector<std::string>& warnings);

}  // namespace seqcp::binding
