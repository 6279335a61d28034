#pragma once

#include <array>
#include <vector>

#include "cp/compiler/runtime/formula_index.hpp"
#include "cp/compiler/runtime/formula_sums.hpp"

namespace seqcp::compiler {

/// The penalty for a rule that is so far from holding, and the reverse.
double penalty_for(double violation);
double violation_behind(double penalty);

/// Works out the items of a `FormulaIndex` from the kept values of their parts, each in the quickest way that its shape
/// allows.
class FormulaReader {
 public:
  /// `values` is the state's address for the first item.
  FormulaReader(const FormulaIndex& index, int values);

  double kept(const Domain& domain, int item) const { return domain.state()[values_ + item]; }
  /// The part's value after the change.
  double read_part(const Domain& domain, const Change& change, Calculator<Placed>& values, int part) const;
  /// A rule's penalty before its weight, or a cost.
  double read_root(const Domain& domain, Calculator<Placed>& values, int item);
  /// The same in any world.
  template <class World>
  double calculate_root(Calculator<World>& values, int item) const {
    const Piece& piece = index_.items[item].piece;
    const std::vector<int>& children = index_.items[item].children;
    const bool is_kept = !children.empty() && children.front() == index_.part_of[piece.formula];
    const double value = is_kept ? values.value(piece.formula) : values.fresh_value(piece.formula);
    if (index_.items[item].role == FormulaIndex::Item::Role::cost) return is_absent(value) ? 0 : piece.weight * value;
    return value == 0 ? penalty_for(values.distance(piece.formula)) : 0;
  }
  /// A node of a tree, given the values of its children.
  template <class ValueOf>
  double fold(int node, const ValueOf& value_of) const {
    const Reading& reading = readings_[node];
    const FormulaIndex::Item& item = index_.items[node];
    double total = reading.constant;
    // A sum in which infinities cancel is absent, which the node above must not take for an absent element.
    const bool adds_sums = reading.op == Op::sum && item.tier > 1;
    for (const int child : item.children)
      total = adds_sums ? total + value_of(child) : accumulate(reading.op, total, value_of(child));
    return total;
  }

  /// Whether the values of a few parts show that the item is a rule that holds.
  template <class ValueOf>
  bool plainly_holds_with(int item, const ValueOf& value_of) const {
    for (int test = first_test_[item]; test < first_test_[item + 1]; ++test) {
      const auto& [parts, weights, limit] = tests_[test];
      if (weights[0] * value_of(parts[0]) + weights[1] * value_of(parts[1]) <= limit) return true;
    }
    return false;
  }
  bool plainly_holds(const Domain& domain, int item) const {
    return plainly_holds_with(item, [values = domain.state().from(values_)](int part) { return values[part]; });
  }

  bool is_balance(int item) const { return readings_[item].kind == Kind::balance; }
  const RouteSums& sums() const { return sums_; }
  /// The part's number among the sums, or -1.
  int sum_of(int part) const { return readings_[part].kind == Kind::sum ? readings_[part].ref : -1; }

 private:
  enum class Kind : std::uint8_t { formula, loop, cell, sum, tree, balance };
  struct Reading {
    Kind kind = Kind::formula;
    Op op = Op::sum;  // of a tree
    int label = 0;
    int ref = 0;          // a cell's address, or the number of a sum or a balance
    int node = none;      // that must be served for a cell to have a value
    double constant = 0;  // what a tree's node starts from, or a balance's floor
  };
  /// A rule holds if the weighted parts add up to no more than the limit.
  struct Test {
    std::array<int, 2> parts;
    std::array<double, 2> weights;
    double limit;
  };
  struct Balance {
    std::vector<int> parts;  // by argument, or -1 for a constant
    std::vector<double> constants;
    Ledger ledger;
  };

  Reading reading_of(int item);
  double value_by_code(const Domain& domain, int item) const;
  bool find_cell(const Formula& formula, Reading& reading) const;
  bool find_balance(const Formula& rule, Reading& reading);
  void add_tests(Id rule);

  const FormulaIndex& index_;
  const Formulas& formulas_;
  int values_;
  RouteSums sums_;
  std::vector<Reading> readings_;  // by item
  std::vector<Test> tests_;
  std::vector<int> first_test_;  // by item, and one more
  std::vector<Balance> balances_;
};

}  // namespace seqcp::compiler
