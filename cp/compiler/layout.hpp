#pragma once

#include <optional>
#include <vector>

#include "cp/evaluator/evaluation.hpp"
#include "cp/model/instance.hpp"
#include "vars/routes.hpp"

namespace seqcp::compiler {

/// Routes that keep their visits, and the values at those visits, from a plan. They become constants.
struct Freeze {
  Plan plan;
  std::vector<std::vector<bool>> routes;  // by family
};

/// Numbers the open routes and visits of all families as the routes and nodes of one domain.
class Layout {
 public:
  static constexpr int none = Routes::nowhere;
  struct Member {
    int family;
    int index;  // a visit, or a route's index
  };
  struct Place {
    int route = none;  // its index in the family
    int position = 0;
  };

  Layout(const Instance& instance, const std::optional<Freeze>& freeze);

  const Instance& instance() const { return instance_; }
  int visits() const { return visits_; }
  int nodes() const { return static_cast<int>(nodes_.size()); }
  int routes() const { return static_cast<int>(routes_.size()); }
  int start(int route) const { return visits_ + 2 * route; }
  int end(int route) const { return start(route) + 1; }
  /// The route that an end belongs to.
  int route_of_end(int node) const { return (node - visits_) / 2; }

  const Member& node(int node) const { return nodes_[node]; }
  const Member& route(int route) const { return routes_[route]; }
  /// `none` for what is frozen or can never be served.
  int node_of(int family, int visit) const { return visit < 0 ? none : node_of_[family][visit]; }
  int route_of(int family, int index) const { return route_of_[family][index]; }
  /// The families that order a per-visit variable's table; none for other variables.
  const std::vector<int>& families_of(int variable) const { return families_of_[variable]; }
  /// The nodes that share a per-visit variable's cell.
  std::vector<int> nodes_of(int variable, int cell) const;

  Place frozen_place(int family, int visit) const { return visit < 0 ? Place{} : frozen_places_[family][visit]; }
  /// With its ends; empty if unused.
  const std::vector<int>& frozen_path(int family, int index) const { return frozen_paths_[family][index]; }
  /// Absent unless the cell belongs to a frozen visit.
  double frozen_value(int variable, int cell) const;
  const Evaluation& frozen_values() const { return frozen_evaluation_; }

  /// The plan's routes that are open, as nodes. Repeated visits and those that are not stops are left out.
  std::vector<std::vector<int>> routes_of(const Plan& plan) const;
  /// The frozen part of a plan, with these routes for the open part.
  Plan plan_of(const Routes& routes) const;

 private:
  void freeze_route(int family, int index);

  const Instance& instance_;
  Plan frozen_plan_;
  Evaluation frozen_evaluation_;
  int visits_ = 0;
  std::vector<Member> nodes_;
  std::vector<Member> routes_;
  std::vector<std::vector<int>> node_of_;
  std::vector<std::vector<int>> route_of_;
  std::vector<std::vector<int>> families_of_;
  std::vector<std::vector<Place>> frozen_places_;
  std::vector<std::vector<std::vector<int>>> frozen_paths_;
};

}  // namespace seqcp::compiler
