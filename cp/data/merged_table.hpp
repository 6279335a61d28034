#pragma once

#include <string>
#include <vector>

#include "cp/data/data.hpp"
#include "cp/model/program.hpp"

namespace seqcp::binding {

/// The files of one declared table, laid over each other by id. Points into the `Data`.
struct MergedTable {
  struct Entry {
    const Cell* cell = nullptr;  // null if no file has this column for this row
    const DataTable* file = nullptr;
    int file_row = 0;
  };
  std::vector<std::string> ids;
  std::vector<Location> places;             // where each row first appears
  std::vector<std::vector<Entry>> columns;  // by declared column, then row
};

/// `required` says, for each declared column, whether the data must have it.
MergedTable merge_files(const TableDeclaration& declaration, const std::vector<bool>& required, const Data& data,
                        std::vector<std::string>& warnings);

/// Throws unless the columns have different names and each row has a cell for each.
void check_shape(const DataTable& file);
/// -1 if there is none.
int find_column(const DataTable& file, const std::string& name);
Location place_of(const DataTable& file, std::size_t row);
/// "file:line: text", or the bare text if the place is unknown.
std::string placed(const Location& where, const std::string& text);

template <class Declaration>
std::vector<std::string> names_of(const std::vector<Declaration>& declarations) {
  std::vector<std::string> names;
  names.reserve(declarations.size());
  for (const Declaration& declaration : declarations) names.push_back(declaration.name);
  return names;
}

}  // namespace seqcp::binding
