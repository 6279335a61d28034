#pragma once

#include <optional>
#include <vector>

#include "cp/compiler/blueprint.hpp"
#include "cp/compiler/normalise/plan_ranges.hpp"
#include "cp/compiler/normalise/substitution.hpp"
#include "cp/formula/infinities.hpp"
#include "cp/formula/linear_form.hpp"
#include "propagators/core/classes.hpp"

namespace seqcp::compiler {

/// What the rewrites share: what is known of all plans that hold, and short ways to read and make formulas.
class Rewriting {
 public:
  /// What must be served for a formula to be present, and suffices: ascending nodes, one for each class that is served
  /// alike. A route's start stands for its use.
  using Needs = std::vector<int>;

  Rewriting(Formulas& formulas, const NodeMap& node_map, const Options& options, Blueprint& blueprint,
            InfinityFinder& infinities);

  /// Notes which visits these pieces demand, serve alike, or put on one route. The rewrites must keep such pieces.
  /// Returns whether any of it is new.
  bool learn(const std::vector<Piece>& rules);
  bool wanted(int node) { return served_alike(node, node_map.visits()); }
  bool served_alike(int first, int second) { return alike_.of(first) == alike_.of(second); }
  /// Whether two stops are on one route whenever both are served.
  bool share_route(int first, int second);

  /// Nothing if it cannot be told. Free slots are taken to hold visits of a route.
  std::optional<Needs> presence(Id id);
  bool always_present(Id id) { return presence(id) == Needs(); }

  /// What a formula comes to in the plans where a `served` or `used` with a constant argument is false.
  Id if_false(Id guard, Id id);
  /// Whether `if_false` can take it.
  bool is_guard(Id id) const;

  /// The stop that is a decision's constant argument, or `none`.
  int stop_at(Id decision, int arg = 0) const;
  /// The route of `used`, or of a loop over a route; else `none`.
  int route_at(Id id) const;
  /// The route whose start or end is a decision's constant argument, or `none`.
  int route_of_end_at(Id decision) const;

  Id visit(int node) { return formulas.constant(node_map.node(node).index); }
  Id served(int node) { return formulas.make(Op::served, {visit(node)}, node_map.node(node).family); }
  Id used(int route);
  Id loop(Op op, Formula::Form form, int route, Id body);
  /// A comparison is turned round instead of being wrapped.
  Id negation(Id condition);
  Id formula_of(const LinearForm& form);
  /// `form op 0`, with the negative parts moved to the right.
  Id comparison(Op op, const LinearForm& form);
  LinearForm linear(Id id, double weight = 1) const;

  Formulas& formulas;
  const NodeMap& node_map;
  const Options& options;
  Blueprint& blueprint;
  InfinityFinder& infinities;
  PlanRanges ranges;

 private:
  std::optional<Needs> presence_of_decision(Id id);
  std::optional<Needs> presence_of_choice(Id id);
  std::optional<Needs> presence_of_arguments(Id id);
  Needs needs_of(int node);

  Classes alike_;  // of the stops, and of one more member that is always served
  Classes tied_;
};

}  // namespace seqcp::compiler
