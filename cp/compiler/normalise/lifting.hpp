#pragma once

#include <vector>

#include "cp/compiler/options.hpp"
#include "cp/formula/formulas.hpp"
#include "cp/formula/node_map.hpp"

namespace seqcp::compiler {

/// Lifting: elements of an aggregate that differ only in their stop and its data become one loop over each route.
/// Thus `aboard[s] <= vehicle(s).capacity` for each stop becomes `all(aboard[s] <= v.capacity for s in route[v])` for
/// each vehicle. Elements that read a stop's neighbour become a loop over legs. If `by_vehicle`, elements that
/// count only where `vehicle(s) == v` become a loop over that route.
///
/// The pieces of a rule are the elements of an `all`. The result has the same value under `aggregate`, unless
/// infinities cancel in a sum. Elements that are better left as they are stay in it.
std::vector<Id> lift_to_routes(Formulas& formulas, const NodeMap& node_map, const Options& options, Op aggregate,
                               const std::vector<Id>& elements, bool by_vehicle = true);

/// An element that has no effect on the aggregate where `guard` is false.
Id guarded_element(Formulas& formulas, Op aggregate, Id guard, Id element);

}  // namespace seqcp::compiler
