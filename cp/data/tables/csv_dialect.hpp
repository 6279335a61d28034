#pragma once

#include <memory>
#include <string>
#include <vector>

#include "cp/model/error.hpp"

namespace seqcp::binding {

struct CsvDialect {
  char separator = ',';
  int header_line = 0;  // or an earlier one, if only empty lines lie between
};

/// The header is the row that has most of the `expected` names. Without any, it is the first that is as wide as the
/// rows below it.
CsvDialect detect_dialect(const std::shared_ptr<const Source>& source, const std::vector<std::string>& expected);

}  // namespace seqcp::binding
