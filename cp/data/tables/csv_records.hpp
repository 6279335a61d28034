#pragma once

#include <deque>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "cp/model/error.hpp"

namespace seqcp::binding {

/// Splits RFC 4180 text into records. Blanks around a field are dropped, also inside its quotes.
class CsvRecords {
 public:
  CsvRecords(std::shared_ptr<const Source> source, char separator);

  /// The next record that has something in it; empty at the end. Throws at a misplaced quote, and can then go on.
  std::vector<std::string> next();
  /// The same without copies. The fields are valid until the next call.
  std::span<const std::string_view> next_in_place();
  /// Where the last record began.
  Location place() const { return {source_, first_line_, 0}; }
  int line() const { return first_line_; }
  /// Why the last record does not fit a header of that many names. Trailing empty cells are allowed.
  std::optional<std::string> misfit(std::size_t names) const;
  /// About how many fields are still to come.
  std::size_t fields_left() const;

 private:
  bool take(char wanted);
  std::string_view up_to_separator();
  std::string_view field();
  std::string_view quoted_field();
  [[noreturn]] void fail(std::string_view from, const std::string& cause);

  std::shared_ptr<const Source> source_;
  std::string_view rest_;
  char separator_;
  int line_ = 1;
  int first_line_ = 0;
  std::vector<std::string_view> fields_;
  std::deque<std::string> unescaped_;  // the fields that had quotes in them
};

}  // namespace seqcp::binding
