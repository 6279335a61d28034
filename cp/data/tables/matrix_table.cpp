#include "cp/data/tables/matrix_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <numeric>
#include <set>
#include <unordered_map>
#include <utility>

#include "cp/data/tables/matrix_rows.hpp"

namespace seqcp::binding {
namespace {

bool is_blank_cell(const Cell& cell) { return is_empty(cell); }
bool is_blank_cell(std::string_view text) { return text.empty(); }

std::string_view label_in(std::string_view text) { return text; }
std::string_view label_in(const Cell& cell) {
  const std::string* text = std::get_if<std::string>(&cell);
  return text != nullptr ? std::string_view(*text) : std::string_view();
}

/// Finds the rows that a column of ids names. A list of pairs repeats each id very often.
class RowFinder {
 public:
  RowFinder(const CellReader& reader, int table) : reader_(reader), type_{.kind = Kind::row, .table = table} {
    const std::vector<std::string>& ids = reader.instance.tables[table].ids;
    for (int row = 0; row < std::ssize(ids); ++row) rows_.emplace(ids[row], row);
  }

  int find(const Cell& cell) const {
    const int row = static_cast<int>(reader_.read(cell, type_));
    if (row == no_row) throw BadCell("it must name a row");
    return row;
  }
  int find(std::string_view id) const {
    const auto found = rows_.find(id);
    return found != rows_.end() ? found->second : find(Cell(std::string(id)));
  }

 private:
  const CellReader& reader_;
  Type type_;
  std::unordered_map<std::string_view, int> rows_;
};

void read_pairs(MatrixTable& into, const DataTable& file, const std::vector<int>& columns) {
  const MatrixDeclaration& matrix = into.matrix;
  MatrixNumbers numbers(into.reader, file, columns[2], columns[2]);
  const RowFinder from_rows(into.reader, matrix.from_table);
  const RowFinder to_rows(into.reader, matrix.to_table);
  for_each_row(file, &into.faults, [&](auto cells, const Location& place) {
    const char* column = "from";
    try {
      const int from = from_rows.find(cells[columns[0]]);
      column = "to";
      const int to = to_rows.find(cells[columns[1]]);
      column = "value";
      if (!into.listed.put(from, to, numbers.read(cells[columns[2]]))) throw BadCell("this pair is listed twice");
    } catch (const BadCell& bad) {
      into.faults.add(place, fmt::format("matrix '{}', column '{}': {}", matrix.name, column, bad.what()));
    }
  });
}

class Square {
 public:
  Square(MatrixTable& into, const DataTable& file)
      : into_(into),
        file_(file),
        from_(into.reader.instance.tables[into.matrix.from_table]),
        to_(into.reader.instance.tables[into.matrix.to_table]) {}

  void read() {
    const std::vector<Cell> header(file_.columns.begin(), file_.columns.end());
    const auto is_numeric = [](const std::string& text) {
      return !text.empty() && text.find_first_not_of("0123456789+-.,' eEinf") == std::string::npos;
    };
    if (std::ssize(header) != to_.rows() || !std::ranges::all_of(file_.columns, is_numeric) ||
        count_rows() + 1 != from_.rows())
      return read_labelled();
    MatrixNumbers numbers(into_.reader, file_, 0, header.size() - 1);
    columns_.resize(header.size());
    std::iota(columns_.begin(), columns_.end(), 0);
    int row = 0;
    read_row(numbers, std::span(header), row, file_.where);
    for_each_row(file_, &into_.faults,
                 [&](auto cells, const Location& place) { read_row(numbers, cells, ++row, place); });
  }

 private:
  /// Those of the wrong width count too.
  int count_rows() const {
    int count = static_cast<int>(file_.rows.size());
    if (!file_.unsplit_rows) return count;
    for (CsvRecords records = *file_.unsplit_rows; !records.next_in_place().empty();) ++count;
    return count;
  }

  void read_labelled() {
    const std::vector<std::string> ids = header_ids();
    const bool ids_last = to_.row_by_id.contains(ids.front()) && !to_.row_by_id.contains(ids.back()) &&
                          names_every_row(ids.size() - 1) && !names_every_row(0);
    const std::size_t labels = ids_last ? ids.size() - 1 : 0;
    MatrixNumbers numbers(into_.reader, file_, ids_last ? 0 : 1, ids.size() - (ids_last ? 2 : 1));
    for (std::size_t column = 0; column < ids.size(); ++column)
      columns_.push_back(column == labels ? no_row : row_named(to_, ids[column], file_.where));
    if (to_.rows() > 0 && std::ranges::count(columns_, no_row) == std::ssize(columns_) && count_rows() > 0) {
      throw Error(file_.where,
                  fmt::format("'{}' is a matrix, so its table needs the columns from, to and value, or ids "
                              "along its top and left, or exactly {} rows of {} numbers",
                              into_.matrix.name, from_.rows(), to_.rows()));
    }
    for_each_row(file_, &into_.faults, [&](auto cells, const Location& place) {
      const int row = row_named(from_, std::string(label_in(cells[labels])), place);
      if (row != no_row) read_row(numbers, cells, row, place);
    });
  }

  /// A header may be in another case, like any other.
  std::vector<std::string> header_ids() const {
    std::map<std::string, std::string> unnamed;
    const std::set<std::string> named(file_.columns.begin(), file_.columns.end());
    for (const std::string& id : to_.ids) {
      if (!named.contains(id)) unnamed.emplace(lower_case(id), id);
    }
    std::vector<std::string> ids = file_.columns;
    for (std::string& id : ids) {
      if (!to_.row_by_id.contains(id) && unnamed.contains(lower_case(id))) id = unnamed.at(lower_case(id));
    }
    return ids;
  }

  bool names_every_row(std::size_t column) const {
    std::set<std::string> ids;
    for_each_row(file_, nullptr, [&](auto cells, const Location& /*place*/) { ids.emplace(label_in(cells[column])); });
    return std::ranges::all_of(from_.ids, [&](const std::string& id) { return ids.contains(id); });
  }

  /// One matrix of all customers often serves each day's stops, so other ids are no mistake.
  int row_named(const Table& table, const std::string& id, const Location& where) {
    if (const auto found = table.row_by_id.find(id); found != table.row_by_id.end()) return found->second;
    if (!std::exchange(warned_, true)) {
      into_.warnings.push_back(
          placed(where, fmt::format("matrix '{}' has ids that no row has, such as '{}'; they are ignored{}",
                                    into_.matrix.name, id, id_suggestion(id, table.ids))));
    }
    return no_row;
  }

  template <class Cells>
  void read_row(MatrixNumbers& numbers, Cells cells, int from, const Location& where) {
    for (std::size_t column = 0; column < cells.size(); ++column) {
      const int to = columns_[column];
      if (to == no_row || is_blank_cell(cells[column])) continue;
      try {
        if (!into_.listed.put(from, to, numbers.read(cells[column]))) throw BadCell("this pair is listed twice");
      } catch (const BadCell& bad) {
        into_.faults.add(where, fmt::format("matrix '{}', row '{}', column '{}': {}", into_.matrix.name,
                                            from_.ids[from], to_.ids[to], bad.what()));
      }
    }
  }

  MatrixTable& into_;
  const DataTable& file_;
  const Table& from_;
  const Table& to_;
  std::vector<int> columns_;  // the row of `to_` that each stands for
  bool warned_ = false;
};

}  // namespace

void MatrixTable::read(const DataTable& file) {
  check_shape(file);
  if (file.columns.empty()) return;
  const std::vector<int> columns = find_columns(file, {"from", "to", "value"});
  if (std::ranges::count(columns, -1) == 0) {
    read_pairs(*this, file, columns);
  } else {
    Square(*this, file).read();
  }
}

}  // namespace seqcp::binding
