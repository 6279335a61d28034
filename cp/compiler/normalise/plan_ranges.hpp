#pragma once

#include <map>
#include <tuple>
#include <unordered_map>

#include "cp/compiler/blueprint.hpp"

namespace seqcp::compiler {

/// Bounds formulas over all plans, from the data and the variables' bounds alone.
class PlanRanges {
 public:
  PlanRanges(const Formulas& formulas, const NodeMap& node_map, const Blueprint& blueprint)
      : formulas_(formulas), node_map_(node_map), blueprint_(blueprint) {}

  /// Holds every value that the formula has where it is present. A slot may hold anything. `maybe_absent` is to be
  /// trusted only for a column, a matrix or a table; ask `Rewriting::presence` about the rest.
  Range of(Id id);
  bool is_tautology(Id condition) { return !of(condition).can_be_false(); }

 private:
  Range of_aggregate(const Formula& aggregate);
  Range of_decision(const Formula& decision);
  Range of_data(const Formula& data);
  Range of_matrix(int matrix) const;

  const Formulas& formulas_;
  const NodeMap& node_map_;
  const Blueprint& blueprint_;
  std::unordered_map<Id, Range> aggregates_;
  std::map<std::tuple<Op, int, int>, Range> sources_;
};

}  // namespace seqcp::compiler
