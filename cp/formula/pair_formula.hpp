#pragma once

#include <array>
#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "cp/model/instance.hpp"
#include "cp/model/program.hpp"
#include "propagators/geometry/pair_values.hpp"

/// Formulas of two indices that are read many pairs at a time. A value that cannot be worked out is absent.
namespace seqcp::pairs {

using Values = std::shared_ptr<const PairValues>;
using Function = std::function<double(int from, int to)>;

/// Which of the two indices something reads, one bit each.
enum Ends : unsigned { neither = 0, from_end = 1, to_end = 2, both = 3 };

/// A `Function` over an array, row after row.
struct StoredCells {
  std::shared_ptr<const std::vector<double>> cells;
  std::size_t width = 0;

  double operator()(int from, int to) const { return (*cells)[from * width + to]; }
};

/// A `Function` that is a positive, finite multiple of another.
struct ScaledCells {
  Function base;
  double factor = 1;

  double operator()(int from, int to) const { return factor * base(from, to); }
};

/// A `Function` over a formula. Where that is absent it calls `interpreted`, which words the error.
struct ComputedCells {
  Values values;
  Function interpreted;

  double operator()(int from, int to) const {
    const double value = values->at(from, to);
    return is_absent(value) ? interpreted(from, to) : value;
  }
};

/// Quick for the kinds of function above, and opaque for any other.
Values of_function(const Function& function);
/// The same, but it also knows distances between coordinates.
Values of_matrix(const Instance& instance, int matrix);
Values constant(double value);
/// A value for each index at one end.
Values by_end(Ends end, std::vector<double> values);
/// A scalar operator or logic. Null for any other operator, or if an argument is null.
Values operation(Op op, std::vector<Values> args);
/// A matrix's cell for the rows that the two indices stand for, or 0 where one has none. If `transposed`, the first
/// index gives the matrix's column.
Values lookup(Values matrix, std::vector<int> from_rows, std::vector<int> to_rows, bool transposed);

/// Null if a part that reads both indices is more than an `operation` or a `lookup`. Each part that reads one index is
/// worked out here, once for each of its values. `tree` gives for a node its `ends`, its `op` and `args`, its
/// `values` by index, and for a lookup the `matrix` and the row that an argument's value stands for.
template <class Tree, class Node>
Values compile(Tree& tree, const Node& node) {
  const Ends ends = tree.ends(node);
  if (ends == neither) return constant(tree.values(node, ends).front());
  if (ends != both) return by_end(ends, tree.values(node, ends));
  const std::optional<Op> op = tree.op(node);
  if (!op) return nullptr;
  const auto& args = tree.args(node);
  if (op == Op::matrix) {
    if (tree.ends(args[0]) == both || tree.ends(args[1]) == both) return nullptr;
    std::array<std::vector<int>, 2> rows;
    for (const int side : {0, 1}) {
      for (const double visit : tree.values(args[side], tree.ends(args[side]))) {
        if (is_absent(visit)) return nullptr;
        rows[side].push_back(tree.row(node, side, static_cast<int>(visit)));
      }
    }
    const int from = tree.ends(args[0]) == from_end ? 0 : 1;
    return lookup(tree.matrix(node), std::move(rows[from]), std::move(rows[1 - from]), from == 1);
  }
  // What a constant condition rules out may read a matrix that was never made.
  if ((op == Op::choose || op == Op::logical_and || op == Op::logical_or) && tree.ends(args[0]) == neither) {
    const double test = tree.values(args[0], neither).front();
    if (op == Op::choose) return is_absent(test) ? constant(test) : compile(tree, args[test != 0 ? 1 : 2]);
    if (test == (op == Op::logical_or ? 1 : 0)) return constant(test);
  }
  std::vector<Values> parts;
  parts.reserve(args.size());
  for (const auto& arg : args) parts.push_back(compile(tree, arg));
  return operation(*op, std::move(parts));
}

}  // namespace seqcp::pairs
