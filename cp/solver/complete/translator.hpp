#pragma once

#include <functional>
#include <map>
#include <optional>
#include <unordered_map>

#include "cp/evaluator/interpreter.hpp"
#include "cp/solver/complete/graph.hpp"

namespace seqcp::solver::completion {

/// Thrown for a term that has no form in a `Graph`, or too large a one.
struct Untranslatable : std::exception {};

/// Turns terms into nodes over a plan's open cells. Subterms that read no open cell are left to the evaluator.
class Translator {
 public:
  /// A term's value, and whether it has one.
  struct Value {
    Id number;
    Id present;
  };

  /// `cells` has, by variable and cell, the node of each open cell and -1 for the others.
  Translator(const Instance& instance, const Plan& plan, Graph& graph, const std::vector<std::vector<Id>>& cells,
             std::function<void()> poll);

  bool reads_open_cell(const Term& term);
  bool reads_open_cell(std::span<const Generator> generators);
  Value translate(const Term& term);
  Id is_true(Value condition) { return graph_.all({condition.present, condition.number}); }
  Id is_false(Value condition) { return graph_.all({condition.present, graph_.negation(condition.number)}); }
  /// Calls `body` with each binding that may pass the filters, and the condition under which it and `guard` do.
  void for_each(std::span<const Generator> generators, Id guard, const std::function<void(Id guard)>& body);
  /// Decomposes a constraint such as `cumulative` into necessary conditions, which may not be sufficient.
  std::vector<Id> spell_out(const Term& constraint);
  const evaluator::Interpreter& interpreter() const { return interpreter_; }

 private:
  using Case = std::function<Value(const std::vector<double>&)>;

  Value known(double value);
  Value either(Id condition, Value then, Value otherwise);
  Value connective(const Term& term);
  Value aggregate(const Term& term);
  Value extreme(const std::vector<Value>& elements, bool greatest);
  Value arithmetic(const Term& term);
  Value contains(const Term& term);
  Value by_cases(const Term& term);
  Value split_cases(std::vector<Id> args, const Case& read, int& cases_left);
  Value variable(const Term& term, const std::vector<double>& indices);
  Value quantity(int quantity, int visit);
  void carry(int quantity, int route, int up_to);

  /// Zips the constraint's lists, from argument `first` on, and skips the items that are surely absent. The last node
  /// of each item says whether it is present.
  std::vector<std::vector<Id>> items_of(const Term& constraint, std::size_t first, std::size_t lists);

  const Instance& instance_;
  const Plan& plan_;
  Graph& graph_;
  const std::vector<std::vector<Id>>& cells_;
  std::function<void()> poll_;
  evaluator::Interpreter interpreter_;
  unsigned steps_ = 0;
  std::vector<bool> open_variables_;
  std::vector<bool> open_quantities_;
  std::unordered_map<const Term*, bool> reads_open_cell_;
  std::map<const Generator*, Generator> unfiltered_;
  std::map<std::pair<int, int>, std::vector<Value>> carried_;  // by quantity and route, then position
  std::vector<bool> carrying_;                                 // by quantity
};

}  // namespace seqcp::solver::completion
