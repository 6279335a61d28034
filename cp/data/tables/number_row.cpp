#include "cp/data/tables/number_row.hpp"

#include <charconv>
#include <limits>

#include "cp/data/tables/plain_number.hpp"

namespace seqcp::binding {
namespace {

void skip_json_blanks(std::string_view& text) {
  while (!text.empty() && (text[0] == ' ' || text[0] == '\n' || text[0] == '\t' || text[0] == '\r'))
    text.remove_prefix(1);
}

bool take_word(std::string_view& text, std::string_view word) {
  if (!text.starts_with(word)) return false;
  text.remove_prefix(word.size());
  return true;
}

bool take_json_number(std::string_view& text, double for_null, double& value) {
  const std::size_t sign = text.starts_with('-') ? 1 : 0;
  const PlainNumber number(text.substr(sign), false);
  if (number.integer_digits == 0) {
    const bool is_null = take_word(text, "null");
    value = is_null ? for_null : std::numeric_limits<double>::infinity();
    return is_null || take_word(text, "\"inf\"");
  }
  if (number.integer_digits > 1 && text[sign] == '0') return false;
  const std::size_t size = sign + number.size;
  const char next = size < text.size() ? text[size] : ' ';
  if (next == '.') return false;
  if (number.is_exact() && next != 'e' && next != 'E') {
    value = sign == 1 ? -number.value() : number.value();
    text.remove_prefix(size);
    return true;
  }
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  text.remove_prefix(end - text.data());
  return error == std::errc();
}

/// Takes values with commas between them. Returns false at anything else in the place of a value.
template <class Take>
bool take_json_numbers(std::string_view& text, double for_null, const Take& take) {
  for (;; text.remove_prefix(1)) {
    double value = 0;
    skip_json_blanks(text);
    if (!take_json_number(text, for_null, value)) return false;
    take(value);
    skip_json_blanks(text);
    if (!text.starts_with(',')) return true;
  }
}

}  // namespace

std::optional<NumberRow> NumberRow::at(std::string_view rest) {
  NumberRow row{rest};
  if (!take_json_numbers(rest, 0, [&](double /*value*/) { ++row.size; }) || !rest.starts_with(']')) return std::nullopt;
  row.text.remove_suffix(rest.size());
  return row;
}

void NumberRow::append_to(std::vector<double>& numbers, double for_null) const {
  std::string_view rest = text;
  take_json_numbers(rest, for_null, [&](double value) { numbers.push_back(value); });
}

}  // namespace seqcp::binding
