#include "cp/data/tables/csv_dialect.hpp"

#include <algorithm>
#include <limits>
#include <set>
#include <tuple>

#include "cp/data/tables/cell_text.hpp"
#include "cp/data/tables/csv_records.hpp"

namespace seqcp::binding {
namespace {

/// From the least to the most likely to appear inside a cell.
constexpr std::string_view separators = "\t;,|";
constexpr std::size_t rows_looked_at = 30;

struct Row {
  int line = 0;
  std::size_t width = 0;
  std::size_t filled = 0;
  std::size_t names = 0;
};

std::vector<Row> top_rows(const std::shared_ptr<const Source>& source, char separator,
                          const std::set<std::string>& keys) {
  CsvRecords records(source, separator);
  std::vector<Row> rows;
  for (std::size_t attempt = 0; attempt < rows_looked_at; ++attempt) {
    try {
      const std::vector<std::string> fields = records.next();
      if (fields.empty()) break;
      Row& row = rows.emplace_back(Row{records.place().line, fields.size()});
      for (const std::string& field : fields) {
        row.filled += field.empty() ? 0 : 1;
        row.names += keys.count(name_key(field));
      }
    } catch (const Error&) {
      continue;  // this may be the wrong separator, or a title
    }
  }
  return rows;
}

/// Whether the rows above have fewer filled cells, and those below have the same width.
bool heads_table(const std::vector<Row>& rows, std::vector<Row>::const_iterator header) {
  return header->width > 1 && (header == rows.begin() || header + 1 != rows.end()) &&
         (header->filled > 1 || header->width == 2) &&
         std::all_of(rows.begin(), header, [&](const Row& row) { return row.filled < header->filled; }) &&
         std::all_of(header, rows.end(), [&](const Row& row) { return row.width == header->width; });
}

}  // namespace

CsvDialect detect_dialect(const std::shared_ptr<const Source>& source, const std::vector<std::string>& expected) {
  std::set<std::string> keys;
  for (const std::string& name : expected) keys.insert(name_key(name));
  CsvDialect dialect;
  std::tuple<std::size_t, bool, int, bool> best{0, false, std::numeric_limits<int>::min(), false};
  for (const char separator : separators) {
    const std::vector<Row> rows = top_rows(source, separator, keys);
    for (auto row = rows.begin(); row != rows.end(); ++row) {
      const bool heads = heads_table(rows, row);
      // A lone name under a row of another kind is more likely a value.
      const std::size_t names = row->names == 1 && row != rows.begin() && !heads && row->width > 1 ? 0 : row->names;
      const std::tuple score(names, heads, -row->line, row->width > 1);
      if (score <= best) continue;
      best = score;
      dialect = {row->width > 1 ? separator : ',', names > 0 || heads ? row->line : 0};
    }
  }
  return dialect;
}

}  // namespace seqcp::binding
