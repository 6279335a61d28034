#pragma once

#include <vector>

#include "cp/formula/formulas.hpp"

namespace seqcp::compiler {

/// A weighted sum of formulas, plus a constant. It is absent if any of its parts is, even one of weight 0.
struct LinearForm {
  struct Part {
    Id formula;
    double weight;

    // NOLINTNEXTLINE(modernize-use-nullptr): clang-tidy 14 misreads a defaulted comparison
    auto operator<=>(const Part&) const = default;
  };
  std::vector<Part> parts;
  double constant = 0;

  /// Opens sums, differences and constant factors.
  void add(const Formulas& formulas, Id id, double weight);
  /// False if a weight is infinite or not a number, or the constant is not a number.
  bool sane() const;
};

/// A comparison's left side less its right.
LinearForm difference_of(const Formulas& formulas, const Formula& comparison);

}  // namespace seqcp::compiler
