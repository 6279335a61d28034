#pragma once

#include <map>
#include <optional>
#include <vector>

#include "cp/compiler/blueprint.hpp"
#include "cp/compiler/normalise/plan_ranges.hpp"
#include "cp/compiler/recognise/leg_tables.hpp"

namespace seqcp::compiler {

/// What the recognisers of rules, times and costs share.
class Shapes {
 public:
  Shapes(Formulas& formulas, const NodeMap& node_map, const Options& options, Blueprint& blueprint)
      : formulas(formulas), node_map(node_map), options(options), blueprint(blueprint) {}

  /// The node of a decision's constant argument, or `none`.
  int node_at(const Formula& decision, int arg = 0) const;
  /// Whether the node is a visit that a route may take.
  bool is_stop(int node) const { return node != none && node < node_map.visits(); }
  /// The route of `used`, or of a loop over a route; else `none`.
  int route_at(const Formula& formula) const;
  /// The route of a sum of data over a route's stops or legs; else `none`.
  int route_of_sum(Id id) const;
  /// The one visit on whose route alone the formula depends; else `none`.
  int only_visit(Id id) const;
  /// Whether a formula of one visit asks only if it is served.
  bool same_on_every_route(Id id) const;
  /// The formula's value if that visit is on the route, or is not served if the route is `none`.
  double value_on(Id id, int visit, int route) const;
  /// An element's value at each visit of a family, with absent as 0. The element reads slot 0.
  std::vector<double> by_visit(int family, Id element) const;
  /// A leg's value as a sum of matrices and columns, if it is one and no infinities cancel in it; else as one part.
  LinearForm parts_of_leg(Id element, double weight);
  /// What the visit costs at a level of the objective. Those of level 0 also have the bans.
  Assignment::Choices& choices(int visit, int level);
  /// The same, with an entry for each route.
  Assignment::Choices& choices_by_route(int visit, int level = 0);

  std::optional<Matrix> tabulate(const LegValues& values) {
    return leg_tables_->tabulate(values, formulas, node_map, options);
  }
  /// Adds a sum along the route to one of its lengths.
  void measure(int route, const Length::Route& sum, int label);

  Formulas& formulas;
  const NodeMap& node_map;
  const Options& options;
  Blueprint& blueprint;

 private:
  PlanRanges ranges_{formulas, node_map, blueprint};
  std::shared_ptr<LegTables> leg_tables_ = options.leg_tables ? options.leg_tables : std::make_shared<LegTables>();
};

}  // namespace seqcp::compiler
