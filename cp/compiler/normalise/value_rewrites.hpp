#pragma once

#include <vector>

#include "cp/compiler/normalise/rewriting.hpp"

namespace seqcp::compiler {

/// Rewrites that keep a formula's value wherever it stands, applied from the leaves up.
class ValueRewrites {
 public:
  explicit ValueRewrites(Rewriting& rewriting) : rewriting_(rewriting), formulas_(rewriting.formulas) {}

  /// The formula has no free slots.
  Id simplify(Id id);
  /// For a loop's body, or a quantity's step.
  Id simplify_in_loop(Id id);
  /// For an element of an aggregate, or a term: `x where served(s)` is `x` if that has no effect without `s`.
  Id without_idle_guard(Op aggregate, Id element);

 private:
  Id simplify_loop(Id id);

  Id simplify_aggregate(Id id);
  Id size_as_use(Id id);
  Id choice_as_extreme(Id id);
  Id choice_as_hinge(Id id);
  Id use_as_fee(Id id);
  Id use_outside(Id id);
  Id legs_as_stops(Id id);

  Rewriting& rewriting_;
  Formulas& formulas_;
  std::vector<Id> known_;  // by formula, or -1
};

}  // namespace seqcp::compiler
