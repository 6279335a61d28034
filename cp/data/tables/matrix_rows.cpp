#include "cp/data/tables/matrix_rows.hpp"

#include <limits>
#include <utility>

#include "cp/data/tables/plain_number.hpp"

namespace seqcp::binding {
namespace {

/// As in `1.250`.
bool may_separate_thousands(const PlainNumber& number, std::string_view text) {
  return number.decimals == 3 && number.integer_digits <= 3 && text.front() != '0';
}

class MarkCensus {
 public:
  void note(const Cell& cell) { marks.note(cell); }
  /// Plain numbers of the same shape give the same evidence, so only the first of each shape is examined.
  void note(std::string_view text) {
    const PlainNumber number(text, true);
    if (number.size == text.size()) {
      const int shape = (number.mark == ',' ? 1 : 0) + (may_separate_thousands(number, text) ? 2 : 0);
      if (number.mark == 0 || std::exchange(shapes_seen_[shape], true)) return;
    }
    marks.note(std::string(text));
  }

  MarksSeen marks;

 private:
  std::array<bool, 4> shapes_seen_{};
};

}  // namespace

double MatrixNumbers::read(const Cell& cell) {
  settle_style();
  return reader_.read(cell, {});
}

double MatrixNumbers::read(std::string_view text) {
  const PlainNumber number(text, true);
  if (number.size == text.size() && number.is_exact()) {
    if (!may_separate_thousands(number, text)) return number.value();
    settle_style();
    if (is_decimal_[number.mark == ',' ? 1 : 0]) return number.value();
  } else if (number.size == text.size() && number.mark == '.' && number.integer_digits < PlainNumber::most_digits) {
    if (const std::optional<double> value = parse_number(text)) return *value;
  } else if (text == "inf") {
    return std::numeric_limits<double>::infinity();
  }
  return read(Cell(std::string(text)));
}

void MatrixNumbers::settle_style() {
  if (std::exchange(settled_, true)) return;
  MarkCensus census;
  for_each_row(file_, nullptr, [&](auto cells, const Location& /*place*/) {
    for (std::size_t column = first_column_; column <= last_column_; ++column) census.note(cells[column]);
  });
  reader_.style = {file_.separator, census.marks, census.marks};
  const auto is_decimal = [&](std::string_view sample) {
    try {
      return reader_.style.read(sample) == 1.25;
    } catch (const BadCell&) {
      return false;
    }
  };
  is_decimal_ = {is_decimal("1.250"), is_decimal("1,250")};
}

}  // namespace seqcp::binding
