#pragma once

#include <optional>
#include <string>
#include <vector>

#include "cp/data/tables/data.hpp"
#include "cp/data/tables/json_file.hpp"

namespace seqcp::binding {

/// The numbers of a matrix, row after row.
struct JsonMatrix {
  std::size_t rows = 0;
  std::size_t columns = 0;
  std::vector<double> cells;
  Location where;

  DataMatrix named(const std::string& name) &&;
};

/// Of an array of arrays that is not empty. `name` is for messages.
JsonMatrix read_json_matrix(const JsonFile& file, const std::string& name, const Json& rows,
                            std::optional<double> for_null = {});

}  // namespace seqcp::binding
