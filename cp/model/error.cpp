#include "cp/model/error.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <span>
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

std::string with_column(const Location& where) {
  const std::string place = to_string(where);
  return where.line > 0 && where.column > 0 ? fmt::format("{}:{}", place, where.column) : place;
}

/// The place itself, and then what leads to it: in each file the outermost use of a `let`, or else the `include`.
std::vector<const Location*> trail_of(const Location& where) {
  std::vector<const Location*> trail{&where};
  for (const Location* place = &where; place->source;) {
    place = place->reached_from ? place->reached_from.get() : place->source->included_at.get();
    if (place == nullptr) break;
    if (trail.size() > 1 && trail.back()->source == place->source) trail.pop_back();
    trail.push_back(place);
  }
  return trail;
}

std::string describe(const Location& where, const std::string& cause) {
  if (to_string(where).empty()) return cause;
  std::vector<const Location*> trail = trail_of(where);
  std::string text = fmt::format("{}: {}", with_column(where), cause);
  if (trail.back()->source && trail.back()->source->built_in) return text + quote(where);  // no line is the user's
  if (include_depth(where) == 0) {
    text += quote(where);
    if (trail.size() > 1) text += fmt::format("\nused at {}:{}", with_column(*trail.back()), quote(*trail.back()));
    return text;
  }
  std::ranges::reverse(trail);
  text = fmt::format("{}: in {}{}", with_column(*trail.front()), text, quote(*trail.front()));
  for (const Location* place : std::span(trail).subspan(1))
    text += fmt::format("\nin {}:{}", with_column(*place), quote(*place));
  return text;
}

}  // namespace

Error::Error(const std::string& cause) : std::runtime_error(cause), cause_(cause) {}

Error::Error(const Location& where, const std::string& cause)
    : std::runtime_error(describe(where, cause)), where_(where), cause_(cause) {}

int include_depth(const Location& where) {
  return where.source && where.source->included_at ? 1 + include_depth(*where.source->included_at) : 0;
}

std::string to_string(const Location& where) {
  std::string file = where.source ? where.source->name : "";
  if (where.line <= 0) return file;
  return file.empty() ? fmt::format("line {}", where.line) : fmt::format("{}:{}", file, where.line);
}

}  // namespace seqcp
