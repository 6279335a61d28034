#pragma once

#include <optional>
#include <string_view>
#include <vector>

namespace seqcp::binding {

/// A JSON array of numbers, `null`s and `"inf"`s, still as text. As a tree it would take five times the memory.
struct NumberRow {
  std::string_view text;  // between its brackets
  std::size_t size = 0;

  /// Of the text after an opening bracket. Nothing if the array is not valid, or holds anything else.
  static std::optional<NumberRow> at(std::string_view rest);
  void append_to(std::vector<double>& numbers, double for_null) const;
};

}  // namespace seqcp::binding
