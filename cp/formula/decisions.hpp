#pragma once

#include <vector>

#include "cp/formula/formulas.hpp"
#include "cp/formula/node_map.hpp"
#include "vars/domain.hpp"

namespace seqcp {
class Timing;
}

namespace seqcp::compiler {

/// Where the state keeps what formulas read. Each entry is the address of the first node or cell.
struct Addresses {
  struct Variable {
    int value = 0;
    int low = 0;
    int high = 0;
    bool by_node = false;            // otherwise by cell
    const Timing* timing = nullptr;  // if it holds the variable
    int first_point = 0;             // in `timing`
    bool integer = false;
  };
  std::vector<Variable> variables;
  std::vector<int> loads;
  std::vector<int> quantities;
};

/// Reads the decisions of a domain's routes as they stand: a visit that is not placed counts as unserved.
class Decisions {
 public:
  /// Without a domain it can read only what is never served.
  Decisions(const NodeMap& node_map, const Addresses* addresses, const Domain* domain)
      : node_map_(node_map), addresses_(addresses), domain_(domain) {}

  /// `formula` is a decision; `a` and `b` are its arguments, and present.
  double read(const Formula& formula, double a, double b) const {
    const int family = formula.ref;
    const int visit = static_cast<int>(a);
    switch (formula.op) {
      case Op::variable: return variable(formula.ref, visit);
      case Op::quantity:
      case Op::load: return along_route(formula, visit);
      case Op::used: return routes().used(node_map_.route_of(family, visit)) ? 1 : 0;
      default: break;
    }
    const NodeMap::Place here = place(family, visit);
    if (formula.op == Op::served) return here.route != none ? 1 : 0;
    if (formula.op == Op::together) return here.route == place(family, static_cast<int>(b)).route ? 1 : 0;
    if (here.route == none) return absent;
    switch (formula.op) {
      case Op::vehicle: return here.route;
      case Op::position: return here.position;
      case Op::before: {
        const NodeMap::Place there = place(family, static_cast<int>(b));
        return there.route != here.route ? absent : here.position < there.position ? 1 : 0;
      }
      default: return visit_at(family, here.route, here.position + (formula.op == Op::next ? 1 : -1));
    }
  }

  /// With the ends; 0 if the route is unused.
  int path_size(int family, int index) const {
    const int route = node_map_.route_of(family, index);
    return routes().used(route) ? routes().size(route) + 2 : 0;
  }
  double visit_at(int family, int index, int position) const {
    if (position < 0 || position >= path_size(family, index)) return absent;
    return node_map_.node(routes().order(node_map_.route_of(family, index))[position]).index;
  }

  /// The offset of a cell's addresses, or `none` if no route serves its visit.
  int offset_of(int variable, int cell) const {
    const std::vector<int>& families = node_map_.families_of(variable);
    for (const int family : families) {
      const int node = node_map_.node_of(family, cell);
      if (node != none && routes().served(node)) return addresses_->variables[variable].by_node ? node : cell;
    }
    return families.empty() ? cell : none;
  }
  double variable(int variable, int cell) const {
    const int offset = offset_of(variable, cell);
    if (offset == none) return absent;
    const Addresses::Variable& addresses = addresses_->variables[variable];
    return domain_->state()[(earliest && addresses.timing != nullptr ? addresses.low : addresses.value) + offset];
  }

  /// Read times at their earliest instead of where they are cheapest.
  bool earliest = false;

 private:
  const Routes& routes() const { return domain_->routes(); }
  NodeMap::Place place(int family, int visit) const {
    const int node = node_map_.node_of(family, visit);
    if (node == none || !routes().served(node)) return {};
    return {node_map_.route(routes().route_of(node)).index, routes().position(node)};
  }
  double along_route(const Formula& formula, int visit) const {
    const bool is_load = formula.op == Op::load;
    const int node = node_map_.node_of(formula.ref2, visit);
    if (node == none || !routes().served(node)) return absent;
    return domain_->state()[(is_load ? addresses_->loads : addresses_->quantities)[formula.ref] + node];
  }

  const NodeMap& node_map_;
  const Addresses* addresses_;
  const Domain* domain_;
};

/// The family that a decision other than a variable refers to.
inline int family_of(const Formula& decision) {
  return decision.op == Op::load || decision.op == Op::quantity ? decision.ref2 : decision.ref;
}

}  // namespace seqcp::compiler
