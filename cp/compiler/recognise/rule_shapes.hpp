#pragma once

#include <map>
#include <vector>

#include "cp/compiler/recognise/time_shapes.hpp"

namespace seqcp::compiler {

/// Splits a rule into conditions that must all hold.
void split_rule(Formulas& formulas, Id rule, int label, std::vector<Piece>& pieces);

/// Gives each piece of a rule to a route constraint if one means the same, and otherwise keeps it as a formula.
class RuleShapes {
 public:
  RuleShapes(Shapes& shapes, TimeShapes& times);

  void add(const Piece& rule);
  /// Derives what the rules imply together: requests, and the ties that follow from formulas.
  void finish();
  /// Derives orders from lags. Call it once the schedules have their travel times.
  void add_implied_orders();

 private:
  void take_partition(const Piece& rule);
  void take_capacity(const Piece& rule);
  void take_global(const Piece& rule);
  void take_reservoir(const Piece& rule);
  void take_nested(const Piece& rule);
  void take_registered(const Piece& rule);
  [[noreturn]] void refuse_lengths(const Piece& rule) const;
  bool take_pair(const Piece& rule);
  bool take_single_visit(const Piece& rule);
  bool take_stop_condition(const Piece& rule);
  LinearForm route_sums_of(const Formula& comparison) const;
  bool take_route_sum(const Piece& rule);
  void add_implied_ties();
  void gather_requests();

  Shapes& shapes_;
  TimeShapes& times_;
  Formulas& formulas_;
  const NodeMap& node_map_;
  Blueprint& blueprint_;
  std::map<std::vector<double>, int> weighing_of_;                // by the visits' amounts
  std::map<std::pair<int, Id>, std::vector<int>> failing_stops_;  // by family and condition
};

}  // namespace seqcp::compiler
