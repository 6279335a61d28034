#pragma once

#include <string>
#include <vector>

#include "cp/data/tables/data.hpp"

namespace seqcp {

/// What the model expects of a file.
struct CsvHints {
  std::vector<std::string> columns;  // they tell the header from a title above it
  bool is_matrix = false;
};

/// Adds the table of a UTF-8 text whose cells are separated by commas, semicolons, tabs or bars.
void read_csv(const Source& source, const std::string& table_name, Data& data, const CsvHints& hints = {});

/// Adds the tables and matrices of `{"stops": [{...}], "travel": [[...]]}`. A bare array is named by the file's stem.
/// A reply of OSRM, Valhalla or openrouteservice gives the matrices `seconds` and `metres`.
void read_json_tables(const Source& source, Data& data);

}  // namespace seqcp
