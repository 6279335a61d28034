#pragma once

#include <vector>

#include "cp/compiler/recognise/time_shapes.hpp"

namespace seqcp::compiler {

/// Splits objective terms into costs that route constraints can compute, and keeps the rest as formulas.
class CostShapes {
 public:
  CostShapes(Shapes& shapes, TimeShapes& times)
      : shapes_(shapes),
        times_(times),
        formulas_(shapes.formulas),
        node_map_(shapes.node_map),
        blueprint_(shapes.blueprint) {}

  /// The cost counts as 0 where it is absent.
  void add(const Piece& cost);
  /// For a limit on a sum of times that no schedule holds: a tiny cost steers schedules to times that satisfy it.
  void lean_towards(const Piece& rule);

 private:
  /// When a formula is present: always, while one request or route is served, or unknown.
  using Presence = int;
  static constexpr Presence always = -1;
  static constexpr Presence unclear = -2;
  /// Costs of time, all in one schedule.
  struct TimeCosts {
    LinearForm linear;
    std::vector<TimeShapes::Difference> hinges;
  };

  Presence presence_of(Id id) const;
  Presence presence_of_node(int node) const;
  bool take_single_visit(const Piece& cost);
  bool take_lone_time_cost(const Piece& cost);
  bool take_parts(const Piece& cost, Presence presence);
  bool is_fee(const Formula& choice) const;
  bool take_route_sum(const Piece& cost);
  bool take_leg_parts(const Piece& cost, int route, const LinearForm& leg);
  bool read_time_cost(Id id, double weight, TimeCosts& costs) const;
  void gather_time_costs(Id id, double weight, TimeCosts& costs) const;
  bool can_charge(const TimeShapes::Difference& difference, bool linear) const;
  void charge(const TimeShapes::Difference& difference, bool linear, const Piece& cost);
  void charge_all(TimeCosts costs, const Piece& cost);

  Shapes& shapes_;
  TimeShapes& times_;
  Formulas& formulas_;
  const NodeMap& node_map_;
  Blueprint& blueprint_;
};

}  // namespace seqcp::compiler
