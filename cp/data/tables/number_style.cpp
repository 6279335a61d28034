#include "cp/data/tables/number_style.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "cp/data/tables/cell_text.hpp"

namespace seqcp::binding {
namespace {

constexpr auto npos = std::string_view::npos;
constexpr std::string_view minus_sign = "\xE2\x88\x92";
constexpr char either = '?';

bool is_digits(std::string_view text) {
  return !text.empty() && std::ranges::all_of(text, [](char letter) { return letter >= '0' && letter <= '9'; });
}

/// Takes the sign off the text.
std::string_view take_sign(std::string_view& text) {
  for (const std::string_view sign : {std::string_view("-"), minus_sign, std::string_view("+")}) {
    if (!text.starts_with(sign)) continue;
    text.remove_prefix(sign.size());
    return sign == "+" ? "+" : "-";
  }
  return "";
}

bool is_grouped(std::string_view integer_part) {
  const std::size_t first = integer_part.find_first_of(".,' ");
  if (first > 3 || integer_part[0] == '0' || !is_digits(integer_part.substr(0, first))) return false;
  for (std::size_t mark = first; mark < integer_part.size(); mark += 4) {
    if (integer_part[mark] != integer_part[first] || integer_part.size() < mark + 4 ||
        !is_digits(integer_part.substr(mark + 1, 3)))
      return false;
  }
  return true;
}

/// The decimal mark of a number without a sign: 0 if it shows none, or `either`.
char decimal_mark(std::string_view text) {
  const std::size_t last = text.find_last_of(".,");
  if (last == npos) return 0;
  if (!is_grouped(text)) return text[last];
  return text.find(text[last]) == last ? either : text[last] == '.' ? ',' : '.';
}

std::optional<double> read_with(std::string_view text, char mark) {
  const std::string_view integer_part = text.substr(0, text.find(mark));
  std::string plain(integer_part);
  if (is_grouped(integer_part)) std::erase_if(plain, [](char letter) { return letter < '0' || letter > '9'; });
  if (integer_part.size() < text.size()) plain.append(".").append(text.substr(integer_part.size() + 1));
  return plain.starts_with('-') || plain.starts_with('+') ? std::nullopt : parse_number(plain);
}

}  // namespace

void MarksSeen::note(const Cell& cell) {
  const std::string* content = std::get_if<std::string>(&cell);
  if (content == nullptr) return;
  std::string_view text = trim(*content);
  take_sign(text);
  const char mark = decimal_mark(text);
  if (mark == '.' && !point) point = read_with(text, mark).has_value();
  if (mark == ',' && !comma) comma = read_with(text, mark).has_value();
}

bool has_ambiguous_point(const Cell& cell) {
  const std::string* content = std::get_if<std::string>(&cell);
  if (content == nullptr) return false;
  std::string_view text = trim(*content);
  take_sign(text);
  return decimal_mark(text) == either && text.find('.') != npos;
}

/// Other columns can confirm the decimal mark that is usual with the file's separator, but only the cell's own column
/// can overrule it.
NumberStyle::NumberStyle(char separator, MarksSeen column, MarksSeen file) {
  const bool comma_is_usual = separator == ';';
  const MarksSeen seen = column.point || column.comma ? column : file;
  const bool own = column.point || column.comma;
  point_is_decimal_ = comma_is_usual ? std::nullopt : std::optional(true);
  comma_is_decimal_ = comma_is_usual ? std::optional(true) : std::nullopt;
  if (seen.point && !seen.comma) {
    point_is_decimal_ = true;
    comma_is_decimal_ = own || !comma_is_usual ? std::optional(false) : std::nullopt;
  } else if (seen.comma && !seen.point) {
    comma_is_decimal_ = true;
    point_is_decimal_ = own || comma_is_usual ? std::optional(false) : std::nullopt;
  }
}

std::optional<double> NumberStyle::read(std::string_view text) const {
  const std::string_view written = text;
  const std::string_view sign = take_sign(text);
  char mark = decimal_mark(text);
  if (mark == either) {
    const char found = text[text.find_first_of(".,")];
    const char other = found == '.' ? ',' : '.';
    const std::optional<bool> is_decimal = found == '.' ? point_is_decimal_ : comma_is_decimal_;
    if (!is_decimal) {
      throw BadCell(fmt::format("in '{0}', the '{1}' may mark decimals or thousands; write {2}{3} or {0}0", written,
                                found, sign, read_with(text, other).value_or(0)));
    }
    mark = *is_decimal ? found : other;
  }
  const std::optional<double> number = read_with(text, mark == 0 ? '.' : mark);
  return number && sign == "-" ? -*number : number;
}

}  // namespace seqcp::binding
