#pragma once

#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "propagators/geometry/plane.hpp"

namespace seqcp {

class PairValues;

/// Distances or times between the nodes of a family. Copies share the numbers.
class Matrix {
 public:
  Matrix() = default;
  /// Throws `std::invalid_argument` for a negative entry. An infinite one forbids the leg. The diagonal is not read.
  /// `shortest` lets paths pass only through the first `visits` nodes, or through all if that is negative.
  /// `alike` names for each node the first that has the same legs as itself. Such nodes share their rows.
  /// `poll` is called for each row of each pass over the legs, and may throw.
  Matrix(int nodes, const std::function<double(int from, int to)>& value, int visits = -1, std::vector<int> alike = {},
         const std::function<void()>& poll = {});

  /// Stores no legs, but works each out when it is read. No factor or amount may be negative.
  explicit Matrix(Plane plane);
  /// Internal. The same for any formula, none of whose values may be negative or NaN.
  Matrix(int nodes, std::shared_ptr<const PairValues> formula);

  explicit operator bool() const { return shared_ != nullptr; }
  bool operator==(const Matrix& other) const { return shared_ == other.shared_; }
  int nodes() const { return nodes_; }
  /// Of a formula only a sample is read, so this may guide a search, but proves nothing.
  bool symmetric() const { return symmetric_; }
  bool stored() const { return rows_ != nullptr; }
  /// Null unless the legs are worked out from a plane.
  const Plane* plane() const { return plane_; }

  double operator()(int from, int to) const { return stored() ? rows_[from][to] : computed(from, to); }

  /// Calls `read(into, out_of)`. For a gap from `first` to `last` of the route `order`, `into(gap)` is the leg from the
  /// node ahead of it to `entered`, and `out_of(gap)` the leg from `left` to the node behind it.
  template <class Read>
  void scan(int entered, int left, const int* order, int first, int last, Read read) const {
    if (stored()) {
      read([order, column = columns_[entered]](int gap) { return column[order[gap]]; },
           [order, row = rows_[left]](int gap) { return row[order[gap + 1]]; });
    } else {
      const auto [into, out_of] = measure(entered, left, {order + first, order + last + 2});
      read([first, legs = into](int gap) { return legs[gap - first]; },
           [first, legs = out_of](int gap) { return legs[gap - first + 1]; });
    }
  }

  /// The legs from the nodes to `entered`, and from `left` to the nodes, of a matrix that is not stored. Valid until
  /// this thread calls again.
  std::pair<const double*, const double*> measure(int entered, int left, std::span<const int> nodes) const;

  /// No path between two nodes is shorter than this, whether or not the triangle inequality holds. Computed once.
  const Matrix& shortest() const;

 private:
  struct Shared;

  double computed(int from, int to) const;

  std::shared_ptr<Shared> shared_;
  const double* const* rows_ = nullptr;
  const double* const* columns_ = nullptr;
  const Plane* plane_ = nullptr;
  int nodes_ = 0;
  bool symmetric_ = true;
};

}  // namespace seqcp
