#pragma once

#include <memory>
#include <stdexcept>
#include <string>

namespace seqcp {

struct Location;

/// A text that errors can quote.
struct Source {
  std::string name;
  std::string text;
  bool built_in = false;  // a model written for many kinds of data, which need not have its optional columns
  std::shared_ptr<const Location> included_at = nullptr;
};

/// A place in a source. Lines and columns count from 1; 0 means unknown.
struct Location {
  std::shared_ptr<const Source> source;
  int line = 0;
  int column = 0;
  std::shared_ptr<const Location> reached_from = nullptr;  // such as the use of the `let` that this place is in
};

/// Bad input. `what()` gives file, line, column and cause, then the line itself with a caret. For a place in an
/// included file, the line that leads there comes first.
class Error : public std::runtime_error {
 public:
  explicit Error(const std::string& cause);
  Error(const Location& where, const std::string& cause);

  const Location& where() const { return where_; }
  const std::string& cause() const { return cause_; }

 private:
  Location where_;
  std::string cause_;
};

/// How many includes lead to the place's file.
int include_depth(const Location& where);

/// "file:line", or as much of it as is known.
std::string to_string(const Location& where);

}  // namespace seqcp
