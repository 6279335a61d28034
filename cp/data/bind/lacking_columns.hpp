#pragma once

#include <string>
#include <vector>

#include "cp/data/bind/merged_table.hpp"
#include "cp/model/instance.hpp"

namespace seqcp::binding {

/// Warns of each column that a rule, term or quantity reads, though the data lacks it and its default is 0, false or
/// empty. What a built-in model reads is left alone, since its columns are optional by design.
void warn_of_lacking_columns(const Instance& instance, const std::vector<MergedTable>& tables,
                             std::vector<std::string>& warnings);

}  // namespace seqcp::binding
