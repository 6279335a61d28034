#include "cp/data/tables/totals_row.hpp"

#include <algorithm>
#include <array>
#include <set>

#include "cp/data/bind/merged_table.hpp"
#include "cp/data/tables/cell_text.hpp"

namespace seqcp::binding {
namespace {

bool is_totals_label(const Cell& cell) {
  constexpr std::array labels{
      "total",     "totals",       "grandtotal",     "subtotal", "sum",        "summe",    "gesamt",
      "insgesamt", "gesamtsumme",  "gesamtergebnis", "totaal",   "eindtotaal", "totale",   "totales",
      "totaux",    "totalgeneral", "totalgeral",     "totalt",   "somme",      "somma",    "suma",
      "summa",     "soma",         "ialt",           "razem",    "celkem",     "yhteensa", "osszesen",
      "toplam",    "итого",        "всего",          "合计",     "合計",       "总计"};
  std::string key = name_key(fold_letters(cell_text(cell)));
  if (key.ends_with(':')) key.pop_back();
  return std::ranges::count(labels, key) > 0;
}

/// Whether the cell is the sum of the others in its column. Nothing if they are all 0.
std::optional<bool> adds_up(const DataTable& table, std::size_t row, std::size_t column) {
  MarksSeen marks;
  for (const std::vector<Cell>& cells : table.rows) marks.note(cells[column]);
  // Choose one decimal mark, so that no number is ambiguous.
  marks.comma = !marks.point && (marks.comma || table.separator != ',');
  marks.point = !marks.comma;
  const NumberStyle style(table.separator, marks, marks);
  const std::optional<double> total = style.read(cell_text(table.rows[row][column]));
  if (!total) return false;
  double sum = -*total;
  for (const std::vector<Cell>& cells : table.rows) sum += style.read(cell_text(cells[column])).value_or(0);
  if (*total == 0 && sum == 0) return std::nullopt;
  return std::abs(sum - *total) <= 1e-3 * std::abs(*total);
}

enum class RowKind : std::uint8_t { data, doubtful, totals };

/// A customer may be called Total too. Its row has values of its own, such as an id and a place, where a row of totals
/// has sums and gaps.
RowKind kind_of_row(const DataTable& table, std::size_t row) {
  const std::vector<Cell>& cells = table.rows[row];
  if (std::ranges::none_of(cells, is_totals_label)) return RowKind::data;
  int sums = 0;
  int own_values = 0;
  int gaps = 0;
  bool has_own_id = false;
  bool lacks_id = false;
  for (std::size_t column = 0; column < cells.size(); ++column) {
    const bool is_id = name_key(table.columns[column]) == "id";
    if (is_empty(cells[column])) {
      const auto is_filled = [&](const std::vector<Cell>& other) {
        return &other == &cells || !is_empty(other[column]);
      };
      gaps += std::ranges::all_of(table.rows, is_filled) ? 1 : 0;
      lacks_id = lacks_id || is_id;
    } else if (!is_totals_label(cells[column])) {
      const std::optional<bool> is_sum = adds_up(table, row, column);
      // With ids 1, 2 and 3, the last is the sum of the others by chance.
      if (is_id && (is_sum != true || table.rows.size() == 3)) {
        has_own_id = true;
        ++own_values;
      } else if (is_sum) {
        ++(*is_sum ? sums : own_values);
      }
    }
  }
  if (own_values > gaps && !lacks_id) return sums > 0 && !has_own_id ? RowKind::doubtful : RowKind::data;
  if (sums > 0) return RowKind::totals;
  return has_own_id ? RowKind::data : RowKind::doubtful;
}

bool ends_in_footnote(const DataTable& table) {
  const auto is_bare = [](const std::vector<Cell>& row) { return std::all_of(row.begin() + 1, row.end(), is_empty); };
  return std::ranges::find_if(table.rows, is_bare) == table.rows.end() - 1 &&
         cell_text(table.rows.back().front()).find(' ') != std::string::npos;
}

}  // namespace

void drop_totals(DataTable& table, std::vector<std::string>& warnings) {
  if (table.rows.size() < 2) return;
  const std::size_t last = table.rows.size() - 1;
  const bool footnote = ends_in_footnote(table);
  // Totals also stand under the header, or above a footnote.
  for (const std::size_t row : std::set<std::size_t>{0, footnote ? last - 1 : last, last}) {
    const RowKind kind = kind_of_row(table, row);
    if (kind == RowKind::totals && row == last) {
      warnings.push_back(placed(table.places[row], "this row adds up those above it, so it is ignored"));
      table.rows.pop_back();
      table.places.pop_back();
    } else if (kind != RowKind::data) {
      warnings.push_back(placed(table.places[row],
                                "this looks like a row of totals, but it is read as a row; if it is one, delete it"));
    } else if (footnote && row == last) {
      warnings.push_back(placed(table.places[row], "this looks like a footnote, but it is read as a row"));
    }
  }
}

}  // namespace seqcp::binding
