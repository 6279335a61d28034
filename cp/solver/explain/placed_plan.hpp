#pragma once

#include <optional>

#include "cp/compiler/compilation.hpp"
#include "search/engine/move_space.hpp"
#include "search/repair/repairer.hpp"

namespace seqcp::solver {

/// A plan's routes, placed in a model compiled for local search. In a lenient compilation rules are penalties, so it
/// finds values that break them little.
class PlacedPlan {
 public:
  PlacedPlan(const Instance& instance, const compiler::Options& options, const Plan& plan);

  /// False if the routes break a constraint that is hard in this compilation.
  bool usable() const { return usable_; }
  const compiler::NodeMap& node_map() const { return compilation_.node_map(); }
  const Requests& requests() const { return requests_; }
  const Routes& routes() { return space_.domain().routes(); }

  /// The routes with values that break little.
  Plan plan() { return compilation_.plan_of(space_.domain()); }
  /// The plan with the request where it breaks least on that route.
  std::optional<Plan> plan_with(int request, int route);

 private:
  compiler::Compilation compilation_;
  MoveSpace space_;
  Random random_{1};
  Requests requests_;
  Repairer repairer_;
  bool usable_ = false;
};

}  // namespace seqcp::solver
