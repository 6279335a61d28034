#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "propagators/core/random.hpp"

namespace seqcp::test {

/// Writes random pieces of models. In a pattern, `$name` stands for one of that name's patterns, and `$name:ab` for one
/// that may also read the indices `a` and `b`. `@a` is the index `a`, and rules the pattern out where it is not bound.
class Grammar {
 public:
  /// Patterns that contain one of the `missing` words are never drawn.
  Grammar(Random& random, int stops, std::vector<std::string> missing)
      : random_(random), stops_(stops), missing_(std::move(missing)) {}

  std::string expand(std::string_view pattern, const std::string& scope = "", int depth = 0);

 private:
  std::string_view choose(const std::string& name, const std::string& scope, int depth);
  bool fits(std::string_view pattern, const std::string& scope) const;

  Random& random_;
  int stops_;
  std::vector<std::string> missing_;
};

}  // namespace seqcp::test
