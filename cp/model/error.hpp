#pragma once

#include <memory>
#include <stdexcept>
#include <string>

namespace seqcp {

/// A text that errors can quote.
struct Source {
  std::string name;
  std::string text;
};

/// A place in a source. Lines and columns count from 1; 0 means unknown.
struct Location {
  std::shared_ptr<const Source> source;
  int line = 0;
  int column = 0;
};

/// Bad input. `what()` gives file, line, column and cause, then the line itself with a caret.
class Error : public std::runtime_error {
 public:
  explicit Error(const std::string& cause);
  Error(const Location& where, const std::string& cause);
};

/// "file:line", or as much of it as is known.
std::string to_string(const Location& where);

}  // namespace seqcp
