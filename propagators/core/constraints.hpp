#pragma once

#include <gecode/int.hh>
#include <vector>

#include "propagators/geometry/matrix.hpp"
#include "propagators/routing/cargo.hpp"
#include "propagators/timing/lag.hpp"
#include "vars/sequence.hpp"

/// Constraints for a `Gecode::Space` of your own. Each holds on the given route, or on every route of the given family.
/// Arrays and matrices have an entry for each node of the family. Arguments that do not fit throw a `std::logic_error`.
namespace seqcp {

/// Every visit is on one of the routes. Local search takes this as a goal, not as a condition.
void partition(Gecode::Home home, const SequenceFamily& family);

/// No visit is on two of the routes. Routes of one family need no such constraint.
void disjoint(Gecode::Home home, const std::vector<SequenceVar>& routes);

/// A route has all of the visits or none.
void together(Gecode::Home home, Sequences routes, const std::vector<int>& visits);

/// Those of the visits that a route has come in this order.
void before(Gecode::Home home, Sequences routes, const std::vector<int>& visits);

/// No two of the pairs cross: of two pairs on one route, one lies within the other or they lie apart. No visit is
/// in two pairs.
void nested(Gecode::Home home, const SequenceFamily& family, const std::vector<std::pair<int, int>>& pairs);

/// What a route has picked up and not yet dropped never exceeds the limit.
void capacity(Gecode::Home home, Sequences routes, const std::vector<Cargo>& cargo, double limit);
/// The demands of a route's visits add up to at most the limit. `demands` has an entry for each visit.
void capacity(Gecode::Home home, Sequences routes, const std::vector<double>& demands, double limit);

/// `total` is the sum of the legs of the routes, which must be integers. An unused route has no legs.
void length(Gecode::Home home, Sequences routes, const Matrix& distance, Gecode::IntVar total);

/// `time[b] >= time[a] + service[a] + travel(a, b)` on each leg, and each lag holds if both its nodes are served.
void transition_times(Gecode::Home home, Sequences routes, const Gecode::IntVarArgs& time,
                      const std::vector<double>& service, const Matrix& travel, const std::vector<Lag>& lags = {});

}  // namespace seqcp
