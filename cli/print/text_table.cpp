#include "cli/print/text_table.hpp"

#include <algorithm>
#include <ostream>

namespace seqcp::cli {
namespace {

/// In UTF-8 characters.
std::size_t width_of(const std::string& text) {
  return std::count_if(text.begin(), text.end(),
                       [](char c) { return (static_cast<unsigned char>(c) & 0xC0U) != 0x80U; });
}

}  // namespace

void TextTable::print(std::ostream& out, std::string_view indent) const {
  std::vector<std::size_t> widths;
  for (const auto& row : rows_) {
    widths.resize(std::max(widths.size(), row.size()));
    for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], width_of(row[i]));
  }
  for (const auto& row : rows_) {
    std::string line(indent);
    for (std::size_t i = 0; i < row.size(); ++i) {
      if (widths[i] == 0) continue;
      const std::string padding(widths[i] - width_of(row[i]), ' ');
      const bool left = i < alignment_.size() && alignment_[i] == 'l';
      line.append(left ? row[i] : padding).append(left ? padding : row[i]).append("  ");
    }
    line.erase(line.find_last_not_of(' ') + 1);
    out << printable(line) << '\n';
  }
}

}  // namespace seqcp::cli
