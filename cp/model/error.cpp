#include "cp/model/error.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <string_view>
#include <vector>

#include "cp/model/printable.hpp"

namespace seqcp {
namespace {

constexpr int widest_quote = 160;

std::string_view line_of(std::string_view text, int line) {
  if (text.starts_with("\xEF\xBB\xBF")) text.remove_prefix(3);
  for (; line > 1; --line) {
    const auto end = text.find('\n');
    if (end == std::string_view::npos) return {};
    text.remove_prefix(end + 1);
  }
  return text.substr(0, text.find_first_of("\r\n"));
}

/// The line's UTF-8 characters. Tabs and control characters become blanks, so that the caret lines up.
std::vector<std::string> characters_of(std::string_view line) {
  std::vector<std::string> characters;
  for (const char c : printable(line)) {
    const auto byte = static_cast<unsigned char>(c);
    if ((byte & 0xC0U) == 0x80U) {
      characters.back() += c;
    } else {
      characters.emplace_back(1, c);
    }
  }
  return characters;
}

std::string quote(const Location& where) {
  if (!where.source || where.line <= 0) return "";
  const auto characters = characters_of(line_of(where.source->text, where.line));
  const int length = static_cast<int>(characters.size());
  if (length == 0) return "";
  const int caret = std::clamp(where.column - 1, 0, length);
  const int first = std::clamp(caret - widest_quote / 2, 0, std::max(0, length - widest_quote));
  const int last = std::min(length, first + widest_quote);

  std::string text = first > 0 ? "\n  ..." : "\n  ";
  const int indent = static_cast<int>(text.size()) - 1 + caret - first;
  for (int i = first; i < last; ++i) text += characters[i];
  if (last < length) text += "...";
  if (where.column > 0) text += "\n" + std::string(indent, ' ') + "^";
  return text;
}

std::string describe(const Location& where, const std::string& cause) {
  std::string place = to_string(where);
  if (place.empty()) return cause;
  if (where.line > 0 && where.column > 0) place += fmt::format(":{}", where.column);
  return fmt::format("{}: {}{}", place, cause, quote(where));
}

}  // namespace

Error::Error(const std::string& cause) : std::runtime_error(cause) {}

Error::Error(const Location& where, const std::string& cause) : std::runtime_error(describe(where, cause)) {}

std::string to_string(const Location& where) {
  std::string file = where.source ? where.source->name : "";
  if (where.line <= 0) return file;
  return file.empty() ? fmt::format("line {}", where.line) : fmt::format("{}:{}", file, where.line);
}

}  // namespace seqcp
