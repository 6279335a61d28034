#pragma once

#include <optional>
#include <string_view>

#include "cp/data/tables/data.hpp"

namespace seqcp::binding {

/// The decimal marks that some cells show to be in use. `1.250` shows none, since its point may separate thousands.
struct MarksSeen {
  bool point = false;
  bool comma = false;

  void note(const Cell& cell);
};

/// Whether the cell is a number such as `1.250`, whose point may mark decimals or thousands.
bool has_ambiguous_point(const Cell& cell);

/// What `1.250` and `1,250` mean in one column. By default they are read as in a model file.
class NumberStyle {
 public:
  NumberStyle() = default;
  NumberStyle(char separator, MarksSeen column, MarksSeen file);

  /// Also takes a decimal comma, and thousands separated by points, commas, blanks or apostrophes. Nothing if the text
  /// is no number. Throws `BadCell` if it may be either of two.
  std::optional<double> read(std::string_view text) const;
  bool reads_point_as_decimal() const { return point_is_decimal_.value_or(false); }

 private:
  // Whether an ambiguous mark is a decimal mark rather than a thousands separator; nothing if that is not known.
  std::optional<bool> point_is_decimal_ = true;
  std::optional<bool> comma_is_decimal_;
};

}  // namespace seqcp::binding
