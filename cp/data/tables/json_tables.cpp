#include <fmt/format.h>

#include <filesystem>

#include "cp/data/bind/merged_table.hpp"
#include "cp/data/tables/cell_text.hpp"
#include "cp/data/tables/json_file.hpp"
#include "cp/data/tables/json_matrix.hpp"
#include "cp/data/tables/router_reply.hpp"
#include "cp/data/tables/table_files.hpp"
#include "cp/model/limits.hpp"

namespace seqcp {
namespace {

using binding::Json;
using binding::JsonFile;
using binding::scalar_text;

Cell json_cell(const JsonFile& file, const std::string& column, const Json& value) {
  if (value.is_null()) return {};
  if (const std::optional<std::string> text = scalar_text(value)) return std::string(binding::trim(*text));
  std::vector<std::string> elements;
  for (const Json& element : value) {
    if (value.is_object() || !scalar_text(element)) break;
    elements.push_back(*scalar_text(element));
  }
  if (value.is_array() && elements.size() == value.size()) return elements;
  throw Error(file.place(value), fmt::format("'{}' must be a single value, or an array of single values", column));
}

DataTable json_table(const JsonFile& file, const std::string& name, const Json& rows) {
  DataTable table;
  table.name = name;
  table.where = file.place(rows);
  if (std::ssize(rows) > limits::rows)
    throw Error(table.where, fmt::format("a table may have at most {} rows", limits::rows));
  std::unordered_map<std::string, std::size_t> columns;
  for (const Json& row : rows) {
    if (!row.is_object()) {
      throw Error(table.where, fmt::format("row {} of table '{}' must be an object", table.rows.size() + 1, name));
    }
    table.places.push_back(file.place(row));
    std::vector<Cell>& cells = table.rows.emplace_back();
    for (auto entry = row.begin(); entry != row.end(); ++entry) {
      const auto [column, is_new] = columns.try_emplace(entry.key(), columns.size());
      if (is_new) table.columns.push_back(entry.key());
      if (columns.size() > limits::columns || columns.size() * rows.size() > limits::file_cells) {
        throw Error(table.where, fmt::format("a table may have at most {} columns and {} cells", limits::columns,
                                             limits::file_cells));
      }
      cells.resize(columns.size());
      cells[column->second] = json_cell(file, entry.key(), entry.value());
    }
  }
  for (std::vector<Cell>& cells : table.rows) cells.resize(columns.size());
  return table;
}

void add(const JsonFile& file, const std::string& name, const Json& rows, Data& data) {
  if (!rows.is_array()) {
    throw Error(file.place(rows),
                fmt::format("'{}' must be a table (an array of objects) or a matrix (an array of arrays)", name));
  }
  if (!rows.empty() && rows.front().is_array()) {
    data.matrices.push_back(binding::read_json_matrix(file, name, rows).named(name));
  } else {
    data.tables.push_back(json_table(file, name, rows));
  }
}

/// Users add tables of their own to a reply.
void add_beside_reply(const JsonFile& file, const std::string& key, const Json& value, Data& data) {
  if (binding::is_router_key(key) || !value.is_structured() || value.empty()) return;
  if (value.is_array() && value.front().is_structured()) return add(file, key, value, data);
  data.warnings.push_back(
      binding::placed(file.place(value), fmt::format("'{}' is neither a table nor a matrix, so it is ignored", key)));
}

}  // namespace

void read_json_tables(const Source& source, Data& data) {
  const JsonFile file(source, JsonFile::MatrixRows::as_text);
  const Json& root = file.root();
  if (!root.is_object()) return add(file, std::filesystem::path(source.name).stem().string(), root, data);
  const bool is_reply = binding::is_router_reply(file);
  if (is_reply) binding::read_router_reply(file, data);
  for (auto entry = root.begin(); entry != root.end(); ++entry)
    (is_reply ? add_beside_reply : add)(file, entry.key(), entry.value(), data);
}

}  // namespace seqcp
