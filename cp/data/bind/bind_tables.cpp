#include <fmt/format.h>

#include "cp/data/bind/binder.hpp"
#include "cp/data/bind/doubtful_points.hpp"
#include "cp/data/bind/doubtful_times.hpp"
#include "cp/model/limits.hpp"
#include "cp/model/term_walk.hpp"

namespace seqcp::binding {

void Binder::find_spare_columns() {
  std::set<std::pair<int, int>> needed;
  const auto into = [](std::set<std::pair<int, int>>& columns) {
    return [&columns](const Term& term) {
      if (term.op == Op::column) columns.emplace(term.ref, term.ref2);
    };
  };
  walk_all_but_matrices(program_, into(needed));
  for (std::size_t i = 0; i < program_.matrices.size(); ++i) {
    const MatrixDeclaration& matrix = program_.matrices[i];
    const bool replaced = matrix.reads_coordinates() && instance_.given_matrices[i];
    for (const Term& argument : matrix.args) walk(argument, into(replaced ? spare_columns_ : needed));
  }
  for (const std::pair<int, int>& column : needed) spare_columns_.erase(column);
}

void Binder::bind_rows(int table) {
  const TableDeclaration& declaration = program_.tables[table];
  if (!declaration.derived_from.empty()) return derive_rows(table);
  std::vector<bool> required;
  for (int column = 0; column < std::ssize(declaration.columns); ++column) {
    required.push_back(!declaration.columns[column].fallback && !spare_columns_.contains({table, column}));
  }
  merged_[table] = merge_files(declaration, required, files_of(declaration.name), warnings_, faults_);
  for (const std::string& id : merged_[table].ids) add_row(table, id);
}

void Binder::survey_cells() {
  times_ = TimeReader(program_, merged_, data_, warnings_);
  instance_.calendar = times_.calendar();
  vocabulary_ = Vocabulary(program_, merged_, data_, warnings_);
  warn_of_doubtful_times(program_, merged_, times_, warnings_);
  warn_of_doubtful_points(program_, merged_, warnings_);
}

void Binder::derive_rows(int table) {
  const TableDeclaration& declaration = program_.tables[table];
  for (const DataTable* file : files_of(declaration.name)) {
    if (file->benchmark) continue;
    throw Error(file->where, fmt::format("the model derives table '{}', so the data cannot give it", declaration.name));
  }
  const std::vector<Generator>& generators = declaration.derived_from;
  const auto refuse_size = [&] {
    throw Error(declaration.where, fmt::format("table '{}' has more than {} rows", declaration.name, limits::rows));
  };
  need(generators, declaration.where);
  // Counting first is far quicker than making the rows.
  int rows = 0;
  interpreter_.for_each(generators, [&] {
    if (++rows > limits::rows) refuse_size();
  });
  interpreter_.for_each(generators, [&] {
    add_row(table, interpreter_.binding(generators));
    for (const Generator& generator : generators) derivations_[table].push_back(interpreter_.slot(generator.slot));
    // Errors in the row then point at the row that it comes from.
    const Generator& first = generators.front();
    const int source = first.type.kind == Kind::row ? first.type.table : -1;
    merged_[table].places.push_back(source < 0 ? Location{}
                                               : place(source, static_cast<int>(interpreter_.slot(first.slot)), {}));
  });
}

void Binder::add_row(int table, const std::string& id) {
  Table& rows = instance_.tables[table];
  const int row = rows.rows();
  if (!rows.row_by_id.emplace(id, row).second) {
    const TableDeclaration& declaration = program_.tables[table];
    throw Error(declaration.where, fmt::format("table '{}' has the id '{}' twice", declaration.name, id));
  }
  rows.ids.push_back(id);
  rows.visits.push_back({.row = row, .stop = true, .name = id});
  intern(instance_, id);
}

void Binder::bind_column(int table, int column) {
  const ColumnDeclaration& declaration = program_.tables[table].columns[column];
  need_rows(table);
  need_rows(declaration.type.table);
  if (declaration.fallback) need(*declaration.fallback, instance_.tables[table].rows());
  Table::Column& cells = instance_.tables[table].columns[column];
  for (int row = 0; row < instance_.tables[table].rows(); ++row) cells.values.push_back(cell_value(table, column, row));
  cells.fallback = rowless_value(table, column);
}

double Binder::cell_value(int table, int column, int row) {
  const TableDeclaration& rows = program_.tables[table];
  const ColumnDeclaration& declaration = rows.columns[column];
  const MergedTable::Entry entry =
      rows.derived_from.empty() ? merged_[table].columns[column][row] : MergedTable::Entry{};
  try {
    if (entry.cell != nullptr && !is_empty(*entry.cell)) {
      const CellReader reader{instance_, times_, entry.style, vocabulary_.column_phrases(table, column)};
      return reader.read(*entry.cell, declaration.type);
    }
    if (!declaration.fallback) {
      const bool may_be_blank = declaration.type.kind == Kind::set || declaration.type.kind == Kind::text;
      if ((entry.cell != nullptr && may_be_blank) || spare_columns_.contains({table, column})) {
        return blank_value(declaration.type);
      }
      throw BadCell("there is no value, and the model gives no default");
    }
    const std::size_t width = rows.derived_from.size();
    for (std::size_t i = 0; i < width; ++i) {
      interpreter_.set_slot(rows.derived_from[i].slot, derivations_[table][row * width + i]);
    }
    interpreter_.set_slot(rows.row_slot, row);
    const double value = interpreter_.value(*declaration.fallback);
    if (is_absent(value)) throw BadCell("the model's formula has no value here, as after a division by zero");
    return value;
  } catch (const BadCell& bad) {
    const bool is_written = entry.cell != nullptr && !is_empty(*entry.cell);
    const bool follows =
        !is_written && (declaration.fallback ? has_bad_cell(table, row) : merged_[table].missing[column]);
    const Location where = entry.file != nullptr ? place_of(*entry.file, entry.file_row) : place(table, row, {});
    if (!follows) {
      faults_.add(where.source ? where : declaration.where,
                  fmt::format("table '{}', row '{}', column '{}': {}", rows.name, instance_.tables[table].ids[row],
                              declaration.name, bad.what()));
    }
    bad_cells_.insert({table, row, column});
    unread_columns_.emplace(table, column);
    return blank_value(declaration.type);
  }
}

double Binder::rowless_value(int table, int column) {
  const TableDeclaration& rows = program_.tables[table];
  const ColumnDeclaration& declaration = rows.columns[column];
  if (!declaration.fallback) return blank_value(declaration.type);
  interpreter_.set_slot(rows.row_slot, no_row);
  for (const Generator& generator : rows.derived_from) interpreter_.set_slot(generator.slot, absent);
  try {
    const double value = interpreter_.value(*declaration.fallback);
    return is_absent(value) ? blank_value(declaration.type) : value;
  } catch (const Error&) {
    return blank_value(declaration.type);  // a default may look up an id that only a real row has
  }
}

Location Binder::place(int table, int visit, const Location& otherwise) const {
  const int row = instance_.tables[table].row_of(visit);
  return row != no_row && merged_[table].places[row].source ? merged_[table].places[row] : otherwise;
}

}  // namespace seqcp::binding
