#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <vector>

namespace seqcp {

/// Distances or times between the nodes of a family. Copies share the numbers.
class Matrix {
 public:
  Matrix() = default;
  /// Throws `std::invalid_argument` for a negative entry. An infinite one forbids the leg. The diagonal is not read.
  /// `shortest` lets paths pass only through the first `visits` nodes, or through all if that is negative.
  Matrix(int nodes, const std::function<double(int from, int to)>& value, int visits = -1);

  explicit operator bool() const { return cells_ != nullptr; }
  bool operator==(const Matrix& other) const { return cells_ == other.cells_; }
  int nodes() const { return static_cast<int>(nodes_); }

  double operator()(int from, int to) const { return cells_[from * nodes_ + to]; }
  /// The values out of a node, and into it.
  const double* row(int from) const { return cells_ + from * nodes_; }
  const double* column(int to) const { return transposed_ + to * nodes_; }

  /// No path between two nodes is shorter than this, whether or not the triangle inequality holds. Computed once.
  const Matrix& shortest() const;

 private:
  struct Shared;

  std::shared_ptr<Shared> shared_;
  const double* cells_ = nullptr;
  const double* transposed_ = nullptr;
  std::ptrdiff_t nodes_ = 0;
};

}  // namespace seqcp
