#pragma once

#include "cp/data/bind/cell_reader.hpp"
#include "cp/data/bind/listed_cells.hpp"
#include "cp/data/tables/faults.hpp"

namespace seqcp::binding {

/// Reads a matrix from a table: `from,to,value` rows, or a square with or without ids along its edges.
struct MatrixTable {
  const MatrixDeclaration& matrix;
  CellReader reader;
  Faults& faults;
  std::vector<std::string>& warnings;
  ListedCells& listed;

  void read(const DataTable& file);
};

}  // namespace seqcp::binding
