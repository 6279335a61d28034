#pragma once

#include <array>
#include <span>
#include <string_view>

#include "cp/data/bind/cell_reader.hpp"
#include "cp/data/bind/merged_table.hpp"
#include "cp/data/tables/csv_records.hpp"
#include "cp/data/tables/faults.hpp"

namespace seqcp::binding {

/// Calls `visit(cells, place)` for each row of a matrix's table. The cells are a span of `Cell`s, or of texts if the
/// rows are still in the file. A row of the wrong width is left out, and added to `faults` if that is given.
template <class Visit>
void for_each_row(const DataTable& file, Faults* faults, const Visit& visit) {
  for (std::size_t row = 0; row < file.rows.size(); ++row) visit(std::span(file.rows[row]), place_of(file, row));
  if (!file.unsplit_rows) return;
  CsvRecords records = *file.unsplit_rows;
  Location place = file.where;
  for (auto fields = records.next_in_place(); !fields.empty(); fields = records.next_in_place()) {
    place.line = records.line();
    if (const std::optional<std::string> misfit = records.misfit(file.columns.size())) {
      if (faults != nullptr) faults->add(place, *misfit);
    } else {
      visit(fields.first(file.columns.size()), place);
    }
  }
}

/// Reads the numbers in some columns of a matrix's table as `CellReader` would, but plain ones many times quicker.
class MatrixNumbers {
 public:
  MatrixNumbers(const CellReader& reader, const DataTable& file, std::size_t first_column, std::size_t last_column)
      : reader_(reader), file_(file), first_column_(first_column), last_column_(last_column) {}

  /// Both throw `BadCell`.
  double read(const Cell& cell);
  double read(std::string_view text);

 private:
  /// This needs a pass over the file, so it runs only when an ambiguous number comes up.
  void settle_style();

  CellReader reader_;
  const DataTable& file_;
  std::size_t first_column_;
  std::size_t last_column_;
  bool settled_ = false;
  std::array<bool, 2> is_decimal_{};  // whether `1.250`, and `1,250`, are known to be a little over 1
};

}  // namespace seqcp::binding
