#pragma once

#include <string>
#include <vector>

#include "cp/data/tables/data.hpp"
#include "cp/data/tables/faults.hpp"
#include "cp/data/tables/number_style.hpp"
#include "cp/model/program.hpp"

namespace seqcp::binding {

/// The files of one declared table, merged by id. Points into the `Data`.
struct MergedTable {
  struct Entry {
    const Cell* cell = nullptr;  // null if no file has this column for this row
    const DataTable* file = nullptr;
    int file_row = 0;
    NumberStyle style = {};
  };
  std::vector<std::string> ids;
  std::vector<Location> places;             // where each row first appears
  std::vector<std::vector<Entry>> columns;  // by declared column, then row
  std::vector<bool> missing;                // by declared column: required, but in no file
};

/// `required` says, for each declared column, whether the data must have it.
MergedTable merge_files(const TableDeclaration& declaration, const std::vector<bool>& required,
                        const std::vector<const DataTable*>& files, std::vector<std::string>& warnings, Faults& faults);

/// Throws unless each row has a cell for each column.
void check_shape(const DataTable& file);
/// For each name, the file's column of that name, or -1. Throws if there are two.
std::vector<int> find_columns(const DataTable& file, const std::vector<std::string>& names);
Location place_of(const DataTable& file, std::size_t row);
/// "file:line: text", or the bare text if the place is unknown.
std::string placed(const Location& where, const std::string& text);
/// "; did you mean 'x'?" among ids. Empty for a numeric id, since a similar number is no likelier than any other.
std::string id_suggestion(const std::string& id, const std::vector<std::string>& ids);

template <class Declaration>
std::vector<std::string> names_of(const std::vector<Declaration>& declarations) {
  std::vector<std::string> names;
  names.reserve(declarations.size());
  for (const Declaration& declaration : declarations) names.push_back(declaration.name);
  return names;
}

}  // namespace seqcp::binding
