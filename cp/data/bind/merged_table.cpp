#include "cp/data/bind/merged_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_map>
#include <utility>

#include "cp/data/tables/cell_text.hpp"
#include "cp/model/limits.hpp"
#include "cp/model/suggest.hpp"

namespace seqcp::binding {
namespace {

/// A header often spells out or shortens the name meant, or adds a unit: "Latitude", "Service (min)".
std::string column_suggestion(const std::string& header, const std::vector<std::string>& known) {
  if (std::string hint = suggestion(header, known); !hint.empty()) return hint;
  const std::string key = name_key(header);
  std::string best;
  for (const std::string& name : known) {
    const std::string own = name_key(name);
    const bool shares_stem =
        (own.size() >= 3 && key.find(own) != std::string::npos) || (key.size() >= 3 && own.starts_with(key));
    if (shares_stem && name.size() > best.size()) best = name;
  }
  return best.empty() ? "" : fmt::format("; did you mean '{}'?", best);
}

class Merger {
 public:
  Merger(const TableDeclaration& declaration, const std::vector<bool>& required, std::vector<std::string>& warnings,
         Faults& faults)
      : declaration_(declaration),
        required_(required),
        warnings_(warnings),
        faults_(faults),
        names_(names_of(declaration.columns)) {
    merged_.columns.resize(required.size());
    merged_.missing = required;
    names_.emplace_back("id");
  }

  void add(const DataTable& file) {
    check_shape(file);
    if (std::ssize(file.rows) > limits::rows)
      throw Error(file.where, fmt::format("a table may have at most {} rows", limits::rows));
    const std::vector<int> sources = find_columns(file, names_);
    warn_of_unknown_columns(file, sources);
    const int id_column = sources.back();
    if (first_ != nullptr && id_column < 0 && !file.rows.empty()) {
      throw Error(file.where,
                  fmt::format("a second file for table '{}' needs a column 'id' to match rows by", declaration_.name));
    }
    const std::vector<NumberStyle> styles = number_styles(file, sources);
    doubts_new_ids_ = first_ != nullptr && id_column >= 0 && amends_rows(file, sources);
    std::unordered_map<std::string, int> seen;
    for (int i = 0; i < std::ssize(file.rows); ++i) {
      const std::optional<std::string> id = id_column < 0 ? std::to_string(i + 1) : read_id(file, i, id_column, seen);
      if (!id) continue;
      const auto known = rows_.find(*id);
      if (known == rows_.end() && !add_row(file, i, *id, sources)) continue;
      const int row = rows_.at(*id);
      for (std::size_t column = 0; column < required_.size(); ++column) {
        if (sources[column] < 0) continue;
        const Cell& cell = file.rows[i][sources[column]];
        MergedTable::Entry& entry = merged_.columns[column][row];
        if (entry.cell == nullptr || !is_empty(cell)) entry = {&cell, &file, i, styles[column]};
      }
    }
    for (std::size_t column = 0; column < required_.size(); ++column) {
      if (sources[column] >= 0) merged_.missing[column] = false;
    }
    if (first_ != nullptr) return;
    first_ = &file;
    first_sources_ = sources;
  }

  MergedTable finish() && {
    for (std::size_t column = 0; column < required_.size() && !merged_.ids.empty(); ++column) {
      if (!merged_.missing[column]) continue;
      faults_.add(first_->where.source ? first_->where : declaration_.columns[column].where,
                  fmt::format("the data's table '{}' has no column '{}', and the model gives no default{}",
                              declaration_.name, names_[column], misspelling(names_[column])));
    }
    return std::move(merged_);
  }

 private:
  void warn_of_unknown_columns(const DataTable& file, const std::vector<int>& sources) {
    std::vector<std::string> unmatched;
    for (std::size_t name = 0; name < names_.size(); ++name) {
      if (sources[name] < 0) unmatched.push_back(names_[name]);
    }
    for (int column = 0; !file.benchmark && column < std::ssize(file.columns); ++column) {
      if (std::ranges::count(sources, column) > 0) continue;
      const std::string& name = unknown_.emplace_back(file.columns[column]);
      warnings_.push_back(
          placed(file.where, name.empty() ? std::string("a column has values but no name, so it is ignored")
                                          : fmt::format("the model's table '{}' has no column '{}', so it is ignored{}",
                                                        declaration_.name, name, column_suggestion(name, unmatched))));
    }
  }

  /// Whether a later file seems meant to change rows rather than add them. A new id in it is then probably a typo.
  bool amends_rows(const DataTable& file, const std::vector<int>& sources) const {
    bool lacks_some = false;
    bool shares_some = false;
    for (std::size_t column = 0; column < required_.size(); ++column) {
      if (first_sources_[column] >= 0) (sources[column] < 0 ? lacks_some : shares_some) = true;
    }
    const auto is_known = [&](const std::vector<Cell>& row) {
      const std::string* id = std::get_if<std::string>(&row[sources.back()]);
      return id != nullptr && rows_.contains(*id);
    };
    return lacks_some && (!shares_some || std::ranges::any_of(file.rows, is_known));
  }

  std::vector<NumberStyle> number_styles(const DataTable& file, const std::vector<int>& sources) const {
    std::vector<MarksSeen> marks(required_.size());
    MarksSeen anywhere;
    for (std::size_t column = 0; column < marks.size(); ++column) {
      const Kind kind = declaration_.columns[column].type.kind;
      if (sources[column] < 0 || (kind != Kind::real && kind != Kind::integer)) continue;
      for (const std::vector<Cell>& row : file.rows) marks[column].note(row[sources[column]]);
      anywhere = {anywhere.point || marks[column].point, anywhere.comma || marks[column].comma};
    }
    std::vector<NumberStyle> styles;
    styles.reserve(marks.size());
    for (const MarksSeen own : marks) styles.emplace_back(file.separator, own, anywhere);
    return styles;
  }

  std::string misspelling(const std::string& wanted) const {
    for (const std::string& name : unknown_) {
      if (!column_suggestion(name, {wanted}).empty()) return fmt::format("; is '{}' a misspelling of it?", name);
    }
    return "";
  }

  std::optional<std::string> read_id(const DataTable& file, int row, int column,
                                     std::unordered_map<std::string, int>& seen) {
    const Cell& cell = file.rows[row][column];
    if (is_empty(cell) || std::holds_alternative<std::vector<std::string>>(cell)) {
      faults_.add(place_of(file, row),
                  fmt::format("row {} of table '{}' needs a number or a text as its id, in column 'id'", row + 1,
                              declaration_.name));
      return std::nullopt;
    }
    const auto [first, is_new] = seen.try_emplace(cell_text(cell), row);
    if (is_new) return first->first;
    const int line = place_of(file, first->second).line;
    faults_.add(place_of(file, row),
                fmt::format("table '{}' has the id '{}' twice{}, in column 'id'", declaration_.name, first->first,
                            line > 0 ? fmt::format(", first on line {}", line) : ""));
    return std::nullopt;
  }

  bool add_row(const DataTable& file, int file_row, const std::string& id, const std::vector<int>& sources) {
    const Location where = place_of(file, file_row);
    for (std::size_t column = 0; first_ != nullptr && column < required_.size(); ++column) {
      if (!required_[column] || sources[column] >= 0) continue;
      faults_.add(where, fmt::format("table '{}' has no row '{}', and without a column '{}' this file cannot add one{}",
                                     declaration_.name, id, names_[column], id_suggestion(id, merged_.ids)));
      return false;
    }
    if (std::exchange(doubts_new_ids_, false)) {
      warnings_.push_back(placed(where, fmt::format("table '{}' had no row '{}', so this file adds one{}",
                                                    declaration_.name, id, id_suggestion(id, merged_.ids))));
    }
    rows_.emplace(id, static_cast<int>(merged_.ids.size()));
    merged_.ids.push_back(id);
    merged_.places.push_back(where);
    for (std::vector<MergedTable::Entry>& entries : merged_.columns) entries.emplace_back();
    return true;
  }

  const TableDeclaration& declaration_;
  const std::vector<bool>& required_;
  std::vector<std::string>& warnings_;
  Faults& faults_;
  std::vector<std::string> names_;  // the declared columns, and last `id`
  std::vector<std::string> unknown_;
  const DataTable* first_ = nullptr;
  bool doubts_new_ids_ = false;
  std::vector<int> first_sources_;
  std::unordered_map<std::string, int> rows_;
  MergedTable merged_;
};

}  // namespace

MergedTable merge_files(const TableDeclaration& declaration, const std::vector<bool>& required,
                        const std::vector<const DataTable*>& files, std::vector<std::string>& warnings,
                        Faults& faults) {
  Merger merger(declaration, required, warnings, faults);
  for (const DataTable* file : files) merger.add(*file);
  return std::move(merger).finish();
}

void check_shape(const DataTable& file) {
  for (std::size_t row = 0; row < file.rows.size(); ++row) {
    if (file.rows[row].size() == file.columns.size()) continue;
    throw Error(place_of(file, row), fmt::format("row {} of table '{}' has {} cells, but there are {} columns", row + 1,
                                                 file.name, file.rows[row].size(), file.columns.size()));
  }
}

std::vector<int> find_columns(const DataTable& file, const std::vector<std::string>& names) {
  std::vector<int> columns(names.size(), -1);
  for (int column = 0; column < std::ssize(file.columns); ++column) {
    const int name = find_name(file.columns[column], names);
    if (name >= 0 && std::exchange(columns[name], column) >= 0)
      throw Error(file.where, fmt::format("table '{}' has two columns named '{}'", file.name, names[name]));
  }
  return columns;
}

Location place_of(const DataTable& file, std::size_t row) {
  return row < file.places.size() ? file.places[row] : file.where;
}

std::string placed(const Location& where, const std::string& text) {
  return where.source ? to_string(where) + ": " + text : text;
}

std::string id_suggestion(const std::string& id, const std::vector<std::string>& ids) {
  constexpr std::size_t most_compared = 20'000;
  if (ids.size() > most_compared) return "";
  const std::optional<double> number = parse_number(id);
  if (!number) return suggestion(id, ids);
  // A spreadsheet drops the zeros of 007.
  const auto same = std::ranges::find(ids, number, [](const std::string& other) { return parse_number(other); });
  return same == ids.end() ? "" : fmt::format("; did you mean '{}'?", *same);
}

}  // namespace seqcp::binding
