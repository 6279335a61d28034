#pragma once

#include <vector>

#include "cp/model/instance.hpp"
#include "cp/model/program.hpp"
#include "vars/routes.hpp"

namespace seqcp::compiler {

/// No node, or no route.
inline constexpr int none = Routes::nowhere;

/// Numbers the routes and visits of all families as the routes and nodes of one domain.
class NodeMap {
 public:
  struct Member {
    int family;
    int index;  // a visit, or a route's index
  };
  struct Place {
    int route = none;  // its index in the family
    int position = 0;
  };

  explicit NodeMap(const Instance& instance);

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
  /// `none` for what can never be served.
  int node_of(int family, int visit) const { return visit < 0 ? none : node_of_[family][visit]; }
  int route_of(int family, int index) const { return route_of_[family][index]; }
  /// The families that order a per-visit variable's table; none for other variables.
  const std::vector<int>& families_of(int variable) const { return families_of_[variable]; }
  /// The nodes that share a per-visit variable's cell.
  std::vector<int> nodes_of(int variable, int cell) const;

  /// The plan's routes, as nodes. Repeated visits and those that are not stops are left out.
  std::vector<std::vector<int>> routes_of(const Plan& plan) const;
  /// A plan with these routes, whose variables are open.
  Plan plan_of(const Routes& routes) const;

 private:
  const Instance& instance_;
  int visits_ = 0;
  std::vector<Member> nodes_;
  std::vector<Member> routes_;
  std::vector<std::vector<int>> node_of_;
  std::vector<std::vector<int>> route_of_;
  std::vector<std::vector<int>> families_of_;
};

}  // namespace seqcp::compiler
