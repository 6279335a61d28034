#include "cp/data/merged_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_map>

#include "cp/data/cell_reader.hpp"
#include "cp/model/suggest.hpp"

namespace seqcp::binding {
namespace {

class Merger {
 public:
  Merger(const TableDeclaration& declaration, const std::vector<bool>& required)
      : declaration_(declaration), required_(required) {
    merged_.columns.resize(required.size());
  }

  void add(const DataTable& file) {
    check_shape(file);
    const int id_column = find_column(file, "id");
    if (!files_.empty() && id_column < 0 && !file.rows.empty()) {
      throw Error(file.where,
                  fmt::format("a second file for table '{}' needs a column 'id' to match rows by", file.name));
    }
    std::vector<int> sources;
    for (const ColumnDeclaration& column : declaration_.columns) sources.push_back(find_column(file, column.name));

    std::unordered_map<std::string, int> seen;
    for (int i = 0; i < std::ssize(file.rows); ++i) {
      const std::string id = id_column < 0 ? std::to_string(i + 1) : read_id(file, i, id_column);
      if (const auto [first, is_new] = seen.try_emplace(id, i); !is_new) {
        const int line = place_of(file, first->second).line;
        throw Error(place_of(file, i), fmt::format("table '{}' has the id '{}' twice{}", file.name, id,
                                                   line > 0 ? fmt::format(", first on line {}", line) : ""));
      }
      const auto known = rows_.find(id);
      const int row = known != rows_.end() ? known->second : add_row(file, i, id, sources);
      for (std::size_t column = 0; column < sources.size(); ++column) {
        if (sources[column] < 0) continue;
        const Cell& cell = file.rows[i][sources[column]];
        MergedTable::Entry& entry = merged_.columns[column][row];
        if (entry.cell == nullptr || !is_empty(cell)) entry = {&cell, &file, i};
      }
    }
    files_.push_back(&file);
  }

  MergedTable finish(std::vector<std::string>& warnings) && {
    const std::vector<std::string> declared = names_of(declaration_.columns);
    std::vector<std::string> known = declared;
    known.emplace_back("id");
    std::vector<std::string> unknown;
    for (const DataTable* file : files_) {
      for (const std::string& name : file->columns) {
        if (file->benchmark || std::find(known.begin(), known.end(), name) != known.end()) continue;
        unknown.push_back(name);
        warnings.push_back(
            placed(file->where, fmt::format("the model's table '{}' has no column '{}', so it is ignored{}", file->name,
                                            name, suggestion(name, known))));
      }
    }
    for (std::size_t column = 0; column < declared.size(); ++column) {
      const auto has_it = [&](const DataTable* file) { return find_column(*file, declared[column]) >= 0; };
      if (!required_[column] || merged_.ids.empty() || std::any_of(files_.begin(), files_.end(), has_it)) continue;
      const Location& header = files_.front()->where;
      throw Error(header.source ? header : declaration_.columns[column].where,
                  fmt::format("the data's table '{}' has no column '{}', and the model gives no default{}",
                              declaration_.name, declared[column], misspelling(declared[column], unknown)));
    }
    return std::move(merged_);
  }

 private:
  static std::string misspelling(const std::string& wanted, const std::vector<std::string>& unknown) {
    for (const std::string& name : unknown) {
      if (!suggestion(name, {wanted}).empty()) return fmt::format("; is '{}' a misspelling of it?", name);
    }
    return "";
  }

  static std::string read_id(const DataTable& file, int row, int column) {
    const Cell& cell = file.rows[row][column];
    if (is_empty(cell) || std::holds_alternative<std::vector<std::string>>(cell)) {
      throw Error(place_of(file, row),
                  fmt::format("row {} of table '{}' needs a number or a text as its id", row + 1, file.name));
    }
    return cell_text(cell);
  }

  int add_row(const DataTable& file, int file_row, const std::string& id, const std::vector<int>& sources) {
    for (std::size_t column = 0; !files_.empty() && column < sources.size(); ++column) {
      if (!required_[column] || sources[column] >= 0) continue;
      throw Error(place_of(file, file_row),
                  fmt::format("table '{}' has no row '{}', and without a column '{}' this file cannot add one{}",
                              file.name, id, declaration_.columns[column].name, id_suggestion(id, merged_.ids)));
    }
    const int row = static_cast<int>(merged_.ids.size());
    rows_.emplace(id, row);
    merged_.ids.push_back(id);
    merged_.places.push_back(place_of(file, file_row));
    for (std::vector<MergedTable::Entry>& entries : merged_.columns) entries.emplace_back();
    return row;
  }

  const TableDeclaration& declaration_;
  const std::vector<bool>& required_;
  std::vector<const DataTable*> files_;
  std::unordered_map<std::string, int> rows_;
  MergedTable merged_;
};

}  // namespace

MergedTable merge_files(const TableDeclaration& declaration, const std::vector<bool>& required, const Data& data,
                        std::vector<std::string>& warnings) {
  Merger merger(declaration, required);
  for (const DataTable& file : data.tables) {
    if (file.name == declaration.name) merger.add(file);
  }
  return std::move(merger).finish(warnings);
}

void check_shape(const DataTable& file) {
  for (int column = 0; column < std::ssize(file.columns); ++column) {
    if (find_column(file, file.columns[column]) == column) continue;
    throw Error(file.where, fmt::format("table '{}' has two columns named '{}'", file.name, file.columns[column]));
  }
  for (std::size_t row = 0; row < file.rows.size(); ++row) {
    if (file.rows[row].size() == file.columns.size()) continue;
    throw Error(place_of(file, row), fmt::format("row {} of table '{}' has {} cells, but there are {} columns", row + 1,
                                                 file.name, file.rows[row].size(), file.columns.size()));
  }
}

int find_column(const DataTable& file, const std::string& name) {
  const auto found = std::find(file.columns.begin(), file.columns.end(), name);
  return found == file.columns.end() ? -1 : static_cast<int>(found - file.columns.begin());
}

Location place_of(const DataTable& file, std::size_t row) {
  return row < file.places.size() ? file.places[row] : file.where;
}

std::string placed(const Location& where, const std::string& text) {
  return where.source ? to_string(where) + ": " + text : text;
}

}  // namespace seqcp::binding
