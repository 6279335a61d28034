#pragma once

#include <cstdint>
#include <unordered_map>
#include <utility>
#include <vector>

#include "cp/formula/pair_formula.hpp"

namespace seqcp::binding {

/// The values that a table lists for a matrix. They are stored densely, unless the matrix is mostly empty.
class ListedCells {
 public:
  ListedCells(int rows, int columns, std::size_t most_listed);

  /// Returns false if the pair has had a value before.
  bool put(int from, int to, double value) {
    const std::int64_t index = from * columns_ + to;
    double& cell = dense_.empty() ? sparse_.try_emplace(index, absent).first->second : dense_[index];
    ++(from == to ? on_diagonal_ : off_diagonal_);
    return is_absent(std::exchange(cell, value));
  }
  bool has_every_pair(bool but_diagonal) const;

  /// The matrix of these values, with those of `others` for all other pairs.
  pairs::Function over(pairs::Function others) &&;

 private:
  std::int64_t rows_;
  std::int64_t columns_;
  std::int64_t on_diagonal_ = 0;
  std::int64_t off_diagonal_ = 0;
  std::vector<double> dense_;
  std::unordered_map<std::int64_t, double> sparse_;
};

}  // namespace seqcp::binding
