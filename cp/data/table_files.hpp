#pragma once

#include <string>

#include "cp/data/data.hpp"

namespace seqcp {

/// Adds the table of a CSV file whose first line names the columns.
void read_csv(const Source& source, const std::string& table_name, Data& data);

/// Adds the tables and matrices of `{"stops": [{...}], "travel": [[...]]}`. A bare array is named by the file's stem.
void read_json_tables(const Source& source, Data& data);

}  // namespace seqcp
