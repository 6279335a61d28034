#include "cp/model/printable.hpp"

#include <algorithm>
#include <array>
#include <bit>

namespace seqcp {
namespace {

struct Utf8Character {
  char32_t code = 0;
  std::size_t bytes = 0;  // 0 if the text does not start with valid UTF-8
};

Utf8Character first_character(std::string_view text) {
  const auto lead = static_cast<unsigned char>(text[0]);
  const auto bytes = static_cast<std::size_t>(std::countl_one(lead));
  if (bytes == 0) return {lead, 1};
  if (bytes == 1 || bytes > 4 || bytes > text.size()) return {};
  char32_t code = lead & (0x7FU >> bytes);
  for (const char c : text.substr(1, bytes - 1)) {
    const auto byte = static_cast<unsigned char>(c);
    if ((byte & 0xC0U) != 0x80U) return {};
    code = code << 6U | (byte & 0x3FU);
  }
  // A longer form than needed could hide a control character.
  constexpr std::array<char32_t, 5> least{0, 0, 0x80, 0x800, 0x10000};
  return code < least[bytes] ? Utf8Character{} : Utf8Character{code, bytes};
}

bool is_control_character(char32_t code) {
  constexpr std::array<std::array<char32_t, 2>, 7> ranges{{{0, 0x1F},
                                                           {0x7F, 0x9F},
                                                           {0x61C, 0x61C},
                                                           {0x200E, 0x200F},
                                                           {0x2028, 0x202E},
                                                           {0x2066, 0x206F},
                                                           {0xFFF9, 0xFFFB}}};
  return std::ranges::any_of(ranges, [&](const auto& range) { return range[0] <= code && code <= range[1]; });
}

}  // namespace

std::string printable(std::string_view text, bool keep_lines) {
  const auto is_plain = [&](char c) { return (c >= ' ' && c <= '~') || (keep_lines && c == '\n'); };
  std::string shown;
  shown.reserve(text.size());
  while (true) {
    const std::size_t plain = std::ranges::find_if_not(text, is_plain) - text.begin();
    shown += text.substr(0, plain);
    text.remove_prefix(plain);
    if (text.empty()) return shown;
    const auto [code, bytes] = first_character(text);
    shown += bytes == 0 ? "?" : is_control_character(code) ? " " : text.substr(0, bytes);
    text.remove_prefix(std::max<std::size_t>(bytes, 1));
  }
}

}  // namespace seqcp
