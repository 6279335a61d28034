#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <span>
#include <unordered_map>
#include <vector>

#include "cp/model/instance.hpp"
#include "cp/model/operators.hpp"
#include "cp/model/program.hpp"

namespace seqcp::compiler {

/// Names a formula in `Formulas`.
using Id = int;

/// A term with its data filled in. `op` and the references mean what they do in a `Term`, except that a route is its
/// index, a variable's one argument is its cell, and an aggregate lists its elements unless it is a loop. A
/// comparison's `ref` is the kind of its sides; a load's or a quantity's `ref2` is its family.
struct Formula {
  enum class Form : std::uint8_t {
    plain,
    cell,        // (indices...): the cell of variable `ref`
    oracle,      // (values...): function `ref`
    balance,     // (time, amount, time, amount...): the lowest level of these events; absent ones are skipped
    over_stops,  // (route, element): a loop that binds slot `ref2`; `ref` is the family
    over_legs,   // binds slots `ref2` and `ref2` + 1
    over_set,    // (set, element)
  };

  Op op = Op::constant;
  Form form = Form::plain;
  int ref = -1;
  int ref2 = -1;
  double value = 0;
  std::vector<Id> args;

  bool decided = false;          // reads the plan, not counting its free slots
  std::uint64_t free_slots = 0;  // one bit each

  bool is_loop() const { return form >= Form::over_stops; }
  /// Whether its arguments are elements, of which absent ones are skipped.
  bool lists_elements() const { return form == Form::balance || (is_aggregate(op) && !is_loop()); }
  bool is(Op plain_op) const { return op == plain_op && form == Form::plain; }
};

inline constexpr int most_slots = 64;

/// Unlike in a term, a route's ends are data here. A list is never folded to a constant, so it counts as decided.
inline bool reads_plan(const Formula& formula) {
  const OpKind kind = kind_of(formula.op);
  return (kind == OpKind::decision || kind == OpKind::constraint || kind == OpKind::list) &&
         formula.form == Formula::Form::plain;
}

/// All formulas of one compilation. Equal formulas share an id, and constants are folded as they are made.
class Formulas {
 public:
  Formulas(const Instance& instance, std::function<void()> poll) : instance_(instance), poll_(std::move(poll)) {}

  /// Counts a small step of the compilation. Now and then it calls `poll`, which may throw to end a long one.
  void count_step() const {
    if (++steps_ % 4096 == 0) poll_();
  }

  const Instance& instance() const { return instance_; }
  const Formula& operator[](Id id) const { return formulas_[id]; }
  int size() const { return static_cast<int>(formulas_.size()); }
  bool is_constant(Id id) const { return formulas_[id].is(Op::constant); }
  bool is_slot(Id id, int slot) const { return formulas_[id].is(Op::bound) && formulas_[id].ref == slot; }

  Id constant(double value);
  Id make(Op op, std::vector<Id> args, int ref = -1, int ref2 = -1, Formula::Form form = Formula::Form::plain);
  Id oracle(std::function<double(std::span<const double>)> function, std::vector<Id> args);
  /// An oracle that reads `values` at an index, such as a visit. Equal values give equal formulas.
  Id tabulated(std::vector<double> values, Id index);
  /// Keeps what a formula refers to, such as a rewritten term, for as long as the formulas.
  template <class Value>
  const Value& keep(Value value) {
    const auto kept = std::make_shared<const Value>(std::move(value));
    kept_.push_back(kept);
    return *kept;
  }
  /// The values of a `tabulated` formula; null for any other.
  const std::vector<double>* table_of(const Formula& formula) const;

  /// The value of a formula that is neither a decision, logic nor an aggregate, given arguments that are present.
  double apply(const Formula& formula, std::span<const double> args) const;

 private:
  Id intern(Formula formula);
  Id make_logic(Op op, Id left, Id right);
  Id make_aggregate(Op op, const std::vector<Id>& elements);
  double apply_data(const Formula& formula, std::span<const double> args) const;
  double cell_of(int variable, std::span<const double> indices) const;

  const Instance& instance_;
  std::function<void()> poll_;
  mutable unsigned steps_ = 0;
  std::vector<Formula> formulas_;  // making a formula invalidates references to the others
  std::unordered_multimap<std::size_t, Id> by_hash_;
  std::vector<std::function<double(std::span<const double>)>> oracles_;
  std::map<int, std::shared_ptr<const std::vector<double>>> tables_;  // by oracle
  std::vector<std::shared_ptr<const void>> kept_;
};

/// Folds an element into an aggregate's running value, which starts at `empty_aggregate`.
inline double empty_aggregate(Op op) { return op == Op::all ? 1 : op == Op::sum || op == Op::any ? 0 : absent; }
inline double accumulate(Op op, double total, double element) {
  if (is_absent(element)) return total;
  switch (op) {
    case Op::sum: return total + element;
    case Op::all: return element != 0 ? total : 0;
    case Op::any: return element != 0 ? 1 : total;
    case Op::minimum: return is_absent(total) || element < total ? element : total;
    default: return is_absent(total) || element > total ? element : total;
  }
}

}  // namespace seqcp::compiler
