#include <fmt/format.h>

#include <algorithm>

#include "cp/data/bind/merged_table.hpp"
#include "cp/data/tables/cell_text.hpp"
#include "cp/data/tables/csv_dialect.hpp"
#include "cp/data/tables/csv_records.hpp"
#include "cp/data/tables/faults.hpp"
#include "cp/data/tables/table_files.hpp"
#include "cp/data/tables/totals_row.hpp"
#include "cp/model/limits.hpp"

namespace seqcp {
namespace {

using namespace binding;
using Fields = std::vector<std::string>;

constexpr std::size_t most_split_matrix_bytes = 1'000'000;

std::size_t count_filled(const Fields& fields) {
  return fields.size() - static_cast<std::size_t>(std::ranges::count(fields, std::string()));
}

void check_size(const std::shared_ptr<const Source>& source, char separator, bool is_matrix) {
  const std::string& text = source->text;
  if (const std::size_t zero = text.find('\0'); zero != std::string::npos) {
    const auto line = std::ranges::count(std::string_view(text).substr(0, zero), '\n');
    throw Error({source, static_cast<int>(line) + 1}, "this is not UTF-8 text: it has a zero byte");
  }
  const auto lines = static_cast<std::size_t>(std::ranges::count(text, '\n'));
  if (lines + static_cast<std::size_t>(std::ranges::count(text, separator)) > limits::file_cells)
    throw Error({source}, fmt::format("a file may have at most {} cells", limits::file_cells));
  // A spreadsheet saved to its last row has 1,048,576 lines, most of them empty.
  if (!is_matrix && lines > limits::rows + limits::rows / 10)
    throw Error({source}, fmt::format("a table may have at most {} rows", limits::rows));
}

/// Skips a title above the header, with a warning if it may be data.
Fields take_header(CsvRecords& records, int line, std::vector<std::string>& warnings) {
  std::vector<std::pair<Location, std::size_t>> above;
  for (;;) {
    Fields fields;
    try {
      fields = records.next();
    } catch (const Error&) {
      if (records.place().line >= line) throw;
      continue;
    }
    if (!fields.empty() && records.place().line < line) {
      above.emplace_back(records.place(), count_filled(fields));
      continue;
    }
    for (const auto& [where, filled] : above) {
      if (filled > 1 && filled >= count_filled(fields))
        warnings.push_back(placed(where, "this row is above the header, so it is ignored"));
    }
    return fields;
  }
}

void read_rows(CsvRecords& records, DataTable& table) {
  Faults faults;
  for (auto fields = records.next_in_place(); !fields.empty(); fields = records.next_in_place()) {
    if (const std::optional<std::string> misfit = records.misfit(table.columns.size())) {
      faults.add(records.place(), *misfit);
      continue;
    }
    std::vector<Cell>& row = table.rows.emplace_back(table.columns.size());
    for (std::size_t i = 0; i < row.size(); ++i) {
      if (!fields[i].empty()) row[i] = std::string(fields[i]);
    }
    table.places.push_back(records.place());
  }
  faults.raise();
}

/// Whether the header has a column without a name, and the first row is empty there too.
bool may_have_blank_column(CsvRecords records, const Fields& header) {
  const std::span<const std::string_view> first = records.next_in_place();
  for (std::size_t i = 0; i < std::min(first.size(), header.size()); ++i) {
    if (header[i].empty() && first[i].empty()) return true;
  }
  return false;
}

void drop_blank_columns(DataTable& table) {
  for (auto column = std::ssize(table.columns); column-- > 0;) {
    const auto is_blank = [&](const std::vector<Cell>& row) { return is_empty(row[column]); };
    if (!table.columns[column].empty() || !std::ranges::all_of(table.rows, is_blank)) continue;
    table.columns.erase(table.columns.begin() + column);
    for (std::vector<Cell>& row : table.rows) row.erase(row.begin() + column);
  }
}

}  // namespace

void read_csv(const Source& source, const std::string& table_name, Data& data, const CsvHints& hints) {
  const auto shared = std::make_shared<const Source>(source);
  const CsvDialect dialect = detect_dialect(shared, hints.columns);
  check_size(shared, dialect.separator, hints.is_matrix);
  CsvRecords records(shared, dialect.separator);
  DataTable table;
  table.name = table_name;
  table.separator = dialect.separator;
  table.columns = take_header(records, dialect.header_line, data.warnings);
  table.where = records.place();
  if (table.columns.empty()) throw Error({shared}, "the file is empty; its first line must name the columns");
  while (table.columns.back().empty()) table.columns.pop_back();
  if (hints.is_matrix && source.text.size() > most_split_matrix_bytes &&
      !may_have_blank_column(records, table.columns)) {
    table.unsplit_rows = std::make_shared<const CsvRecords>(std::move(records));
  } else {
    read_rows(records, table);
    drop_blank_columns(table);
    drop_totals(table, data.warnings);
  }
  data.tables.push_back(std::move(table));
}

}  // namespace seqcp
