#pragma once

#include <map>
#include <unordered_map>

#include "cp/formula/formulas.hpp"

namespace seqcp::compiler {

/// Which infinities a formula may reach in some plan. Variables are finite, whatever their bounds.
struct Infinities {
  bool positive = false;
  bool negative = false;
  bool below_zero = false;  // it may have any negative value, finite or not

  /// In a sum, they may then cancel, and leave it absent.
  bool of_both_signs() const { return positive && negative; }
  Infinities negated() const { return {negative, positive, true}; }
  Infinities operator|(const Infinities& other) const {
    return {positive || other.positive, negative || other.negative, below_zero || other.below_zero};
  }
};

/// Reads them off the formulas and the data. It may report an infinity that no plan reaches.
class InfinityFinder {
 public:
  /// `quantities` has the formulas that each quantity is made of.
  InfinityFinder(const Formulas& formulas, std::vector<std::vector<Id>> quantities)
      : formulas_(formulas), quantities_(std::move(quantities)) {}

  Infinities of(Id id);

 private:
  Infinities compute(const Formula& formula);
  Infinities of_all(std::span<const Id> ids);
  Infinities of_product(Id left, Id right);
  Infinities of_function(const Formula& call);
  Infinities of_matrix(int matrix) const;
  /// Finds what a column, matrix, variable or quantity holds only once.
  template <class Find>
  Infinities of_source(const Formula& formula, Find find);

  const Formulas& formulas_;
  std::vector<std::vector<Id>> quantities_;
  std::unordered_map<Id, Infinities> known_;
  std::map<std::tuple<Op, int, int>, Infinities> sources_;
};

}  // namespace seqcp::compiler
