#pragma once

#include <bit>
#include <cstdint>
#include <limits>
#include <span>
#include <utility>
#include <vector>

#include <algorithm>
#include "propagators/core/totals.hpp"
#include "propagators/geometry/matrix.hpp"
#include "vars/domain.hpp"

namespace seqcp {

inline constexpr double infinity = std::numeric_limits<double>::infinity();

/// 0 or infinity, without a branch: whether a gap passes a screen is hard to predict.
inline double ban_unless(bool allowed) {
  return std::bit_cast<double>(std::bit_cast<std::uint64_t>(infinity) & (std::uint64_t{allowed} - 1));
}

/// What `filter` may spend, and what it reports.
struct CostBound {
  double room = infinity;  // the highest cost that the other constraints leave to this one
  double floor = 0;        // the least that it will cost
  int round = 0;           // of the fixpoint loop; a filter that may creep on for ever stops in time
};

/// What happened since the last `update`.
struct Change {
  std::span<const int> inserted;
  std::span<const int> removed;
  std::span<const int> routes;  // every route that was touched
  bool loosened = false;        // bounds on these routes may have widened, so they start afresh
  bool everything = false;      // the state holds nothing yet; implies `loosened`
  std::size_t state_mark = 0;   // the state's changes since this mark belong to it
};

/// A visit to be placed, perhaps with a second one on the same route.
struct Candidate {
  int visit = 0;
  int partner = Routes::nowhere;
  bool leads = true;          // it goes ahead of its partner
  double penalty_price = 0;   // what one unit of `address::penalty` adds to a price
  bool only_to_mend = false;  // it is of no use on a route where nothing is broken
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

/// At most one of the visits is served; exactly one if `required`.
struct Alternatives {
  std::vector<int> visits;
  bool required = false;
};

/// What constraints tell the search about the visits.
struct Structure {
  /// What is known of one level of the objective.
  struct Level {
    // Estimates of the least and the most by which two places of a visit differ in price. The latter is 0 if none do.
    double smallest_price = infinity;
    double largest_price = 0;
    double least_cost = 0;        // a guess at a cost that no plan can beat
    bool more_than_fees = false;  // it has costs other than those of using routes

    void add_prices(double smallest, double largest) {
      if (!(smallest > 0)) return;
      smallest_price = std::min(smallest_price, smallest);
      largest_price += largest;
    }
  };
  /// The most by which serving a visit lowers a level's cost, wherever it goes. Prices leave this amount out.
  struct Prize {
    int visit = 0;
    int level = 0;
    double amount = 0;
  };

  std::vector<Level> levels;
  std::vector<Prize> prizes;
  std::vector<std::pair<int, int>> together;
  std::vector<std::pair<int, int>> before;
  std::vector<std::pair<int, int>> bundles;  // both are served or neither, on any routes
  std::vector<Alternatives> alternatives;
  std::vector<int> wanted;                     // must be served
  std::vector<std::vector<int>> related;       // a rule ties them, so they are best relaxed at once
  std::vector<std::vector<double>> urgencies;  // each ranks the visits: the higher, the sooner it should be placed
  Matrix legs;                                 // what a cost measures along the routes, if any does
  double leg_weight = 0;
  int leg_level = 0;
  int time_address = -1;        // of node 0's earliest time, if there are times
  bool priced = false;          // screens tell good gaps from bad ones
  bool route_fees = false;      // using a route has a price
  bool unpriced_costs = false;  // screens do not see every cost of an insertion
  bool breakable = false;       // `address::broken` may rise
  bool nested = false;          // pairs never cross, so routes consist of blocks
  bool adjustable = false;      // `propose` may have something to say
};

/// A constraint or a cost on the routes of a family. It is immutable and shared between spaces; what it knows about
/// the routes lives in the domain's state. It has two readings.
///
/// `filter` is sound: it removes only what no plan of the domain has. Gecode's search engines use it.
///
/// The others serve local search. They read the routes as they stand, as if no visit were to follow, and screen gaps
/// only for the visit that is about to be placed.
class RouteConstraint {
 public:
  /// Constraints run in the order of their stages.
  enum class Stage : std::uint8_t { pairing, load, time, cost, values, formula };
  /// The optional hooks that a constraint implements.
  struct Hooks {
    bool narrow = false;
    bool price = false;
    bool pair = false;
    bool cost = false;  // `filter` sets a floor
  };

  RouteConstraint(Stage stage, Hooks hooks) : stage_(stage), hooks_(hooks) {}
  virtual ~RouteConstraint() = default;

  Stage stage() const { return stage_; }
  Hooks hooks() const { return hooks_; }

  /// Returns false if the domain has no plan.
  virtual bool filter(Domain& domain, CostBound& bound) const = 0;

  /// Brings the state up to date. Returns false if the routes break the constraint.
  virtual bool update(Domain& /*domain*/, const Change& /*change*/) const { return true; }
  virtual void narrow(const Domain& /*domain*/, const Candidate& /*candidate*/,
                      std::span<Stretch> /*stretches*/) const {}
  virtual void price(const Domain& /*domain*/, const Candidate& /*candidate*/,
                     std::span<const Stretch> /*stretches*/) const {}
  virtual void screen_pair(const Domain& /*domain*/, PairScan& /*scan*/) const {}
  /// As `price`, for visits that go into one gap in this order. It has both visits of each of its pairs.
  virtual void price_block(const Domain& /*domain*/, std::span<const int> /*block*/,
                           std::span<const Stretch> /*stretches*/) const {}

  /// Lists adjustments that may mend what is broken or, if nothing is, lower the cost around `visits`.
  virtual void propose(const Domain& /*domain*/, std::span<const int> /*visits*/,
                       std::vector<Adjustment>& /*adjustments*/) const {}
  /// Makes an adjustment, and lists the routes to update. Sets `loosened` where bounds may widen.
  virtual bool adjust(Domain& /*domain*/, const Adjustment& /*adjustment*/, std::vector<int>& /*routes*/,
                      bool& /*loosened*/) const {
    return false;
  }
  /// Makes what is broken now weigh more, and lists visits whose removal may mend it.
  virtual void escalate(Domain& /*domain*/, std::vector<int>& /*culprits*/) const {}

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
  Hooks hooks_;
};

}  // namespace seqcp
