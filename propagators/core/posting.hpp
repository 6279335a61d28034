#pragma once

#include <functional>
#include <gecode/int.hh>
#include <memory>
#include <vector>

#include "propagators/core/network.hpp"
#include "vars/store.hpp"

namespace seqcp {

/// The family's constraints. The reference lasts until the next one is posted.
const Network& network_of(Gecode::Home home, const SequenceFamily& family);

/// Adds a constraint, which `make` builds on the family's state, and gives it back. It takes the place of `replaced`.
template <class Constraint>
Constraint& post(Gecode::Home home, const SequenceFamily& family, const std::function<Constraint(RouteState&)>& make,
                 const RouteConstraint* replaced = nullptr);

/// Keeps an integer variable's bounds equal to two addresses of the state.
struct BoundsLink {
  int low_address = 0;
  int high_address = 0;
  int node = Routes::nowhere;      // the addresses bind the variable only once this node is sure to be served
  bool fixed_with_routes = false;  // the low address is the value once the routes are fixed
};
/// Called with a link's index and the variable's bounds, where these are tighter than the state's.
using Restrict = std::function<bool(Domain&, int link, double low, double high)>;

/// Without `restrict`, the bounds are written to the addresses.
void link_bounds(Gecode::Home home, const SequenceFamily& family, const Gecode::IntVarArgs& variables,
                 std::vector<BoundsLink> links, Restrict restrict = {});

namespace detail {
void add_to_network(Gecode::Home home, const SequenceFamily& family, std::shared_ptr<RouteConstraint> constraint,
                    const RouteConstraint* replaced);
}  // namespace detail

template <class Constraint>
Constraint& post(Gecode::Home home, const SequenceFamily& family, const std::function<Constraint(RouteState&)>& make,
                 const RouteConstraint* replaced) {
  network_of(home, family);
  const auto constraint = std::make_shared<Constraint>(make(family.store().domain().state()));
  detail::add_to_network(home, family, constraint, replaced);
  return *constraint;
}

}  // namespace seqcp
