#pragma once

#include <functional>
#include <utility>
#include <vector>

#include "cp/formula/formulas.hpp"
#include "cp/formula/node_map.hpp"

namespace seqcp::compiler {

/// The parts of a plan that a formula reads.
struct Support {
  std::vector<int> members;                // nodes: whether they are served, and on which route
  std::vector<int> places;                 // nodes: anything on their routes
  std::vector<int> routes;                 // anything on them
  std::vector<std::pair<int, int>> cells;  // variables' cells
  std::vector<Id> cached;                  // elements that were not looked into
  bool anything = false;                   // it cannot be told beforehand
  bool ordered = false;                    // it reads more than which routes have which visits
  bool variables = false;
  bool unnamed_variables = false;  // cells besides `cells`
  bool quantities = false;

  bool reads_only_members() const {
    return places.empty() && routes.empty() && cached.empty() && !anything && !variables;
  }
};

/// Free slots are taken to lie on a route that the caller watches. Aggregates, their elements and `used`, for which
/// `is_cached` holds are listed instead of being looked into.
Support support_of(const Formulas& formulas, const NodeMap& node_map, Id id,
                   const std::function<bool(Id)>& is_cached = {});

/// Calls `visit` once for each formula that is part of this one, itself included.
void for_each_part(const Formulas& formulas, Id id, const std::function<void(Id)>& visit);

/// Whether a condition can be false only while visits of two groups share a route. It reads visits of these two alone,
/// and those of a group are always served together.
bool needs_shared_route(const Formulas& formulas, const NodeMap& node_map, Id id, const std::vector<int>& group_of);

}  // namespace seqcp::compiler
