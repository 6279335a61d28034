#include "cp/data/tables/cell_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>

namespace seqcp::binding {
namespace {

/// Folds a code point below U+0800.
int fold_letter(int code) {
  // U+00C0 to U+017F; '.' stands for a letter that has no plain form.
  constexpr std::string_view plain_latin =
      "aaaaaa.ceeeeiiii.nooooo.ouuuuy..aaaaaa.ceeeeiiii.nooooo.ouuuuy.y"
      "aaaaaaccccccccddddeeeeeeeeeegggggggghhhhiiiiiiiiii..jjkk.lllllll"
      "lllnnnnnn...oooooo..rrrrrrssssssssttttttuuuuuuuuuuuuwwyyyzzzzzzs";
  static_assert(plain_latin.size() == 0x180 - 0xC0);
  if (code >= 0xC0 && code < 0x180 && plain_latin[code - 0xC0] != '.') return plain_latin[code - 0xC0];
  if (code == 0xC6 || code == 0xD0 || code == 0xDE) return code + 0x20;
  if ((code >= 0x391 && code <= 0x3A9) || (code >= 0x410 && code <= 0x42F)) return code + 0x20;
  return code >= 0x400 && code <= 0x40F ? code + 0x50 : code;
}

}  // namespace

std::string cell_text(const Cell& cell) {
  if (const std::string* text = std::get_if<std::string>(&cell)) return *text;
  if (const double* number = std::get_if<double>(&cell)) return fmt::format("{}", *number);
  if (std::holds_alternative<std::monostate>(cell)) return "";
  throw BadCell("expected one value, but found a list");
}

bool is_empty(const Cell& cell) {
  const std::string* text = std::get_if<std::string>(&cell);
  return text != nullptr ? text->empty() : std::holds_alternative<std::monostate>(cell);
}

std::optional<double> parse_number(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) text.remove_prefix(1);
  double number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (error != std::errc() || end != text.data() + text.size() || std::isnan(number)) return std::nullopt;
  return number;
}

std::string_view trim(std::string_view text) {
  const auto is_blank = [](char letter) { return letter == ' ' || letter == '\t'; };
  while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
  return text;
}

std::string lower_case(std::string_view text) {
  std::string lower(text);
  for (char& letter : lower) {
    if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
  }
  return lower;
}

std::string fold_letters(std::string_view text) {
  std::string folded;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const auto byte = static_cast<unsigned char>(text[i]);
    if (const std::string_view next = text.substr(i, 3); next >= "！" && next <= "～" && next.size() == 3) {
      folded += static_cast<char>(0x20 + ((next[1] & 1) << 6 | (next[2] & 0x3F)));  // the ASCII of a full-width form
      i += 2;
      continue;
    }
    if ((byte & 0xE0) != 0xC0 || i + 1 == text.size()) {
      folded += text[i];
      continue;
    }
    const int code = fold_letter((byte & 0x1F) << 6 | (text[++i] & 0x3F));
    if (code >= 0x80) folded += static_cast<char>(0xC0 | code >> 6);
    folded += static_cast<char>(code < 0x80 ? code : 0x80 | (code & 0x3F));
  }
  return lower_case(folded);
}

std::vector<std::string> split(std::string_view text, std::string_view separators) {
  std::vector<std::string> parts;
  for (std::size_t from = 0; from < text.size();) {
    const std::size_t to = std::min(text.find_first_of(separators, from), text.size());
    if (const std::string_view part = trim(text.substr(from, to - from)); !part.empty()) parts.emplace_back(part);
    from = to + 1;
  }
  return parts;
}

std::string name_key(std::string_view name) {
  std::string key = lower_case(name);
  std::erase_if(key, [](char letter) { return std::string_view(" \t\r\n_-").find(letter) != std::string_view::npos; });
  return key;
}

int find_name(const std::string& name, const std::vector<std::string>& known) {
  auto found = std::ranges::find(known, name);
  if (found == known.end()) found = std::ranges::find(known, name_key(name), name_key);
  return found == known.end() ? -1 : static_cast<int>(found - known.begin());
}

}  // namespace seqcp::binding
