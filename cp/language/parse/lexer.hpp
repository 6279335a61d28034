#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <vector>

#include "cp/model/error.hpp"

namespace seqcp::syntax {

struct Token {
  enum class Sort : std::uint8_t { word, symbol, integer, real, clock, text, end };
  Sort sort = Sort::end;
  std::string text;  // as written, but a text is without its quotes and escapes
  double number = 0;
  bool starts_line = false;
  Location where;
};

/// The last token is `end`, placed just after the one before it.
std::vector<Token> tokenize(const std::shared_ptr<const Source>& source);

}  // namespace seqcp::syntax
