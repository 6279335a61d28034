#include "cp/data/bind/doubtful_points.hpp"

#include <fmt/format.h>

#include <map>
#include <set>

#include "cp/data/tables/cell_text.hpp"
#include "cp/model/term_walk.hpp"

namespace seqcp::binding {
namespace {

/// The columns that distances are computed from, and those that give them their defaults.
std::set<std::pair<int, int>> coordinate_columns(const Program& program) {
  std::set<std::pair<int, int>> columns;
  const TermVisitor note = [&](const Term& term) {
    if (term.op != Op::column || !columns.emplace(term.ref, term.ref2).second) return;
    if (const std::optional<Term>& fallback = program.tables[term.ref].columns[term.ref2].fallback)
      walk(*fallback, note);
  };
  for (const MatrixDeclaration& matrix : program.matrices) {
    if (!matrix.reads_coordinates()) continue;
    for (const Term& argument : matrix.args) walk(argument, note);
  }
  return columns;
}

struct PointsOfFile {
  struct Column {
    MarksSeen marks;
    const MergedTable::Entry* first_ambiguous = nullptr;
  };
  std::map<int, Column> columns;
  MarksSeen marks;  // of all those columns

  bool is_doubtful(const Column& column) const {
    if (column.first_ambiguous == nullptr || (column.marks.point && !column.marks.comma)) return false;
    const char separator = column.first_ambiguous->file->separator;
    return separator == ';' || marks.comma || (separator != ',' && !marks.point);
  }
};

}  // namespace

void warn_of_doubtful_points(const Program& program, const std::vector<MergedTable>& tables,
                             std::vector<std::string>& warnings) {
  const std::set<std::pair<int, int>> coordinates = coordinate_columns(program);
  for (int table = 0; table < std::ssize(tables); ++table) {
    const std::vector<ColumnDeclaration>& declared = program.tables[table].columns;
    std::map<const DataTable*, PointsOfFile> files;
    for (int index = 0; index < std::ssize(tables[table].columns); ++index) {
      const Kind kind = declared[index].type.kind;
      if ((kind != Kind::real && kind != Kind::integer) || coordinates.contains({table, index})) continue;
      for (const MergedTable::Entry& entry : tables[table].columns[index]) {
        if (entry.cell == nullptr || entry.file->benchmark) continue;
        PointsOfFile& file = files[entry.file];
        PointsOfFile::Column& column = file.columns[index];
        column.marks.note(*entry.cell);
        file.marks = {file.marks.point || column.marks.point, file.marks.comma || column.marks.comma};
        if (column.first_ambiguous == nullptr && entry.style.reads_point_as_decimal() &&
            has_ambiguous_point(*entry.cell))
          column.first_ambiguous = &entry;
      }
    }
    for (const auto& [source, file] : files) {
      for (const auto& [index, column] : file.columns) {
        if (!file.is_doubtful(column)) continue;
        const MergedTable::Entry& entry = *column.first_ambiguous;
        const std::string text = cell_text(*entry.cell);
        std::string thousands = text;
        std::erase(thousands, '.');
        warnings.push_back(placed(
            place_of(*source, entry.file_row),
            fmt::format("in column '{0}', '{1}' is read as {2}, but its '.' may mark thousands; write {3} or {1}0",
                        declared[index].name, text, entry.style.read(trim(text)).value_or(0), thousands)));
      }
    }
  }
}

}  // namespace seqcp::binding
