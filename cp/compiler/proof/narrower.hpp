#pragma once

#include "cp/formula/range_calculator.hpp"

namespace seqcp::compiler {

/// Tightens the bounds of variables from conditions that must hold, once the routes are fixed.
class Narrower {
 public:
  Narrower(const Formulas& formulas, RangeCalculator& ranges, const Decisions& decisions, const Addresses& addresses,
           Domain& domain)
      : formulas_(formulas), ranges_(ranges), decisions_(decisions), addresses_(addresses), domain_(domain) {}

  /// The condition must be `truth`, or absent.
  void enforce(Id id, bool truth);
  /// The formula is present, and must lie within the bounds.
  void confine(Id id, double low, double high);

 private:
  void enforce_elements(const Formula& formula, bool truth);
  void enforce_comparison(const Formula& formula, bool truth);
  void confine_variable(const Formula& formula, double low, double high);

  const Formulas& formulas_;
  RangeCalculator& ranges_;
  const Decisions& decisions_;
  const Addresses& addresses_;
  Domain& domain_;
};

/// Narrows the bounds at one of a variable's offsets, but not to nothing.
void restrict_variable(Domain& domain, const Addresses::Variable& variable, int offset, double low, double high);

}  // namespace seqcp::compiler
