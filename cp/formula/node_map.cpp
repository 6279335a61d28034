#include "cp/formula/node_map.hpp"

#include <utility>

namespace seqcp::compiler {

NodeMap::NodeMap(const Instance& instance) : instance_(instance) {
  const Program& program = *instance.program;
  for (int family = 0; family < std::ssize(instance.families); ++family) {
    const std::vector<Table::Visit>& table = instance.tables[program.families[family].table].visits;
    const int route_count = instance.families[family].routes();
    node_of_.emplace_back(table.size(), none);
    route_of_.emplace_back(route_count, none);
    for (int index = 0; index < route_count; ++index) {
      route_of_[family][index] = routes();
      routes_.push_back({family, index});
    }
    for (int visit = 0; visit < std::ssize(table); ++visit) {
      if (table[visit].stop) nodes_.push_back({family, visit});
    }
  }
  visits_ = nodes();
  for (const auto [family, index] : routes_) {
    nodes_.push_back({family, instance.families[family].starts[index]});
    nodes_.push_back({family, instance.families[family].ends[index]});
  }
  for (int node = 0; node < nodes(); ++node) node_of_[nodes_[node].family][nodes_[node].index] = node;

  for (const VariableDeclaration& variable : program.variables) {
    std::vector<int>& families = families_of_.emplace_back();
    for (int family = 0; variable.per_visit && family < std::ssize(program.families); ++family) {
      if (program.families[family].table == variable.indices[0].ref) families.push_back(family);
    }
  }
}

std::vector<int> NodeMap::nodes_of(int variable, int cell) const {
  std::vector<int> nodes;
  for (const int family : families_of(variable)) {
    if (node_of(family, cell) != none) nodes.push_back(node_of(family, cell));
  }
  return nodes;
}

std::vector<std::vector<int>> NodeMap::routes_of(const Plan& plan) const {
  std::vector<std::vector<int>> routes;
  std::vector<bool> seen(visits_);
  for (const auto [family, index] : routes_) {
    std::vector<int>& stops = routes.emplace_back();
    for (const int visit : plan.routes[family][index]) {
      const int node = node_of(family, visit);
      if (node == none || node >= visits_ || seen[node]) continue;
      seen[node] = true;
      stops.push_back(node);
    }
  }
  return routes;
}

Plan NodeMap::plan_of(const Routes& routes) const {
  Plan plan = instance_.empty_plan();
  for (int route = 0; route < routes.count(); ++route) {
    std::vector<int>& stops = plan.routes[routes_[route].family][routes_[route].index];
    for (const int node : routes.stops(route)) stops.push_back(nodes_[node].index);
  }
  return plan;
}

}  // namespace seqcp::compiler
