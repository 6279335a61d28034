#pragma once

#include <array>
#include <cstdint>
#include <string_view>

namespace seqcp::binding {

/// The digits at the start of a text, with at most one decimal mark between them. Large matrices are mostly these.
struct PlainNumber {
  PlainNumber(std::string_view text, bool allows_comma) {
    const auto take_digits = [&] {
      const std::size_t first = size;
      for (; size < text.size() && text[size] >= '0' && text[size] <= '9'; ++size)
        digits = 10 * digits + (text[size] - '0');
      return size - first;
    };
    integer_digits = take_digits();
    if (integer_digits == 0 || size + 1 >= text.size() || text[size + 1] < '0' || text[size + 1] > '9') return;
    if (text[size] != '.' && (text[size] != ',' || !allows_comma)) return;
    mark = text[size++];
    decimals = take_digits();
  }

  /// Whether `value` is the nearest double, which holds if its numerator and denominator are both exact.
  bool is_exact() const { return integer_digits > 0 && integer_digits + decimals <= most_digits; }
  double value() const { return static_cast<double>(static_cast<std::int64_t>(digits)) / powers[decimals]; }

  static constexpr std::size_t most_digits = 15;
  static constexpr std::array powers{1e0, 1e1, 1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                     1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};

  std::size_t size = 0;
  std::size_t integer_digits = 0;
  std::size_t decimals = 0;
  char mark = 0;
  std::uint64_t digits = 0;
};

}  // namespace seqcp::binding
