#pragma once

#include <iosfwd>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "cp/model/printable.hpp"

namespace seqcp::cli {

/// Rows of text, printed in aligned columns.
class TextTable {
 public:
  /// A letter a column: 'l' aligns it left. The others, and those beyond the last letter, align right.
  explicit TextTable(std::string alignment) : alignment_(std::move(alignment)) {}

  void add(std::vector<std::string> row) { rows_.push_back(std::move(row)); }
  void print(std::ostream& out, std::string_view indent = "  ") const;

 private:
  std::string alignment_;
  std::vector<std::vector<std::string>> rows_;
};

}  // namespace seqcp::cli
