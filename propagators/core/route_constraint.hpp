#pragma once

#include <bit>
#include <cstdint>
#include <span>
#include <vector>

#include "propagators/core/structure.hpp"
#include "propagators/core/totals.hpp"
#include "vars/domain.hpp"

namespace seqcp {

/// 0 or infinity, without a branch: whether a gap passes a screen is hard to predict.
inline double ban_unless(bool allowed) {
  return std::bit_cast<double>(std::bit_cast<std::uint64_t>(infinity) & (std::uint64_t{allowed} - 1));
}

/// The bounds on one constraint's cost: `filter` reads `room` and sets `floor`.
struct CostBound {
  double room = infinity;  // the highest cost that the other constraints leave to this one
  double floor = 0;        // the least that it will cost
  int round = 0;           // of the fixpoint loop; lets a filter that converges slowly stop early
};

/// What happened since the last `update`.
struct Change {
  std::span<const int> inserted;
  std::span<const int> removed;
  std::span<const int> routes;  // every route that was touched
  bool loosened = false;        // bounds on these routes may have widened, so they start afresh
  bool everything = false;      // the state holds nothing yet; implies `loosened`
  std::size_t state_mark = 0;   // the state's trail from this mark on is part of the change
};

/// A visit to be placed, perhaps with a second one on the same route.
struct Candidate {
  int visit = 0;
  int partner = Routes::nowhere;
  bool leads = true;          // it goes ahead of its partner
  double penalty_price = 0;   // what one unit of `address::penalty` adds to a price
  bool only_to_mend = false;  // it is placed only to mend a broken rule
};

/// The gaps `first` to `last` of a route. Screens shrink it, and add to `price[gap]`: infinity bans the gap.
struct Stretch {
  int route = 0;
  int first = 0;
  int last = 0;
  double* price = nullptr;

  bool empty() const { return last < first; }
  void clear() { last = first - 1; }
};

/// Where `second` may go once `first` is in `gap`, ahead of node `next`. The prices are for both together, but the
/// one of `gap` itself starts as that of `first` alone.
struct PairScan {
  int first = 0;
  int second = 0;
  int gap = 0;
  int next = 0;
  Stretch stretch;
};

/// A change to a variable that is not a route.
struct Adjustment {
  int variable = 0;
  double value = 0;
};

/// A constraint or a cost on the routes of a family. It also derives from each of the three roles below that it has.
///
/// A space and its clones share one object, so whatever depends on the routes lives in the domain's state. The roles'
/// methods are not const, as a constraint may keep scratch data or a cache. One that does belongs to a single thread.
class RouteConstraint {
 public:
  /// Constraints run in the order of their stages.
  enum class Stage : std::uint8_t { pairing, load, time, cost, values, formula };

  explicit RouteConstraint(Stage stage) : stage_(stage) {}
  virtual ~RouteConstraint() = default;

  Stage stage() const { return stage_; }
  virtual void describe(Structure& /*structure*/) const {}
  /// Adds to the entry of each of the others how badly it goes with `visit` on one route.
  virtual void add_remoteness(int /*visit*/, std::span<const int> /*others*/, std::span<double> /*remoteness*/) const {}

  /// Names it in profiles.
  int label = 0;

 protected:
  RouteConstraint(const RouteConstraint&) = default;
  RouteConstraint& operator=(const RouteConstraint&) = default;

 private:
  Stage stage_;
};

/// The role for Gecode's search engines. Filtering is sound: it removes only what no plan of the domain has.
class RouteFilter {
 public:
  virtual ~RouteFilter() = default;

  /// Returns false if the domain has no plan.
  virtual bool filter(Domain& domain, CostBound& bound) = 0;
  /// Whether `filter` sets a floor.
  virtual bool has_cost() const { return false; }
};

/// The role for local search. It reads the routes as they stand, as if no visit were to follow, and screens gaps only
/// for the visit that is about to be placed.
class RouteTracker {
 public:
  /// The screens to call. They run in the innermost loop, so a constraint names only those that its data needs.
  struct Screens {
    bool narrow = false;
    bool price = false;
    bool pair = false;
  };

  virtual ~RouteTracker() = default;

  /// Brings the state up to date. Returns false if the routes break the constraint.
  virtual bool update(Domain& domain, const Change& change) = 0;

  virtual Screens screens() const { return {}; }
  virtual void narrow(const Domain& /*domain*/, const Candidate& /*candidate*/, std::span<Stretch> /*stretches*/) {}
  virtual void price(const Domain& /*domain*/, const Candidate& /*candidate*/, std::span<const Stretch> /*stretches*/) {
  }
  virtual void screen_pair(const Domain& /*domain*/, PairScan& /*scan*/) {}
  /// As `price`, for visits that go into one gap in this order. The block has both visits of each of its pairs.
  virtual void price_block(const Domain& /*domain*/, std::span<const int> /*block*/,
                           std::span<const Stretch> /*stretches*/) {}
};

/// The role of a constraint that local search may break for a while, or that has variables other than the routes.
class RouteRepairer {
 public:
  virtual ~RouteRepairer() = default;

  /// Lists adjustments that may mend what is broken or, if nothing is, lower the cost around `visits`.
  virtual void propose(const Domain& domain, std::span<const int> visits, std::vector<Adjustment>& adjustments) = 0;
  /// Makes an adjustment, and lists the routes to update. Sets `loosened` where bounds may widen.
  virtual bool adjust(Domain& domain, const Adjustment& adjustment, std::vector<int>& routes, bool& loosened) = 0;
  /// Raises the weights of the rules that are broken now, and lists visits whose removal may mend them.
  virtual void escalate(Domain& domain, std::vector<int>& culprits) = 0;
};

}  // namespace seqcp
