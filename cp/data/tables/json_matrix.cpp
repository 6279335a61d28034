#include "cp/data/tables/json_matrix.hpp"

#include <fmt/format.h>

#include <cmath>

#include "cp/formula/pair_formula.hpp"
#include "cp/model/limits.hpp"

namespace seqcp::binding {

DataMatrix JsonMatrix::named(const std::string& name) && {
  return {name, static_cast<int>(rows), static_cast<int>(columns),
          pairs::StoredCells{std::make_shared<const std::vector<double>>(std::move(cells)), columns}, where};
}

JsonMatrix read_json_matrix(const JsonFile& file, const std::string& name, const Json& rows,
                            std::optional<double> for_null) {
  const auto width_of = [&](const Json& row) { return file.number_row(row) ? file.number_row(row)->size : row.size(); };
  JsonMatrix matrix{rows.size(), width_of(rows.front()), {}, file.place(rows)};
  matrix.cells.reserve(std::min(matrix.rows * matrix.columns, limits::file_cells));
  for (std::size_t from = 0; from < rows.size(); ++from) {
    const Json& row = rows[from];
    if (!row.is_array() || width_of(row) != matrix.columns) {
      throw Error(file.place(row.is_array() ? row : rows),
                  fmt::format("row {} of matrix '{}' must be an array of {} numbers, as the first is", from + 1, name,
                              matrix.columns));
    }
    const double null = for_null.value_or(absent);
    if (const NumberRow* numbers = file.number_row(row)) numbers->append_to(matrix.cells, null);
    for (const Json& cell : row) matrix.cells.push_back(cell.is_null() ? null : json_number(cell).value_or(absent));
    for (std::size_t to = 0; to < matrix.columns; ++to) {
      const double number = matrix.cells[from * matrix.columns + to];
      if (std::abs(number) <= limits::number || std::isinf(number)) continue;
      throw Error(file.place(row),
                  fmt::format("row {}, column {} of matrix '{}' must be a number up to {:g}, or \"inf\"", from + 1,
                              to + 1, name, limits::number));
    }
  }
  return matrix;
}

}  // namespace seqcp::binding
