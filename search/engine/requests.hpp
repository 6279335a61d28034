#pragma once

#include <algorithm>
#include <optional>
#include <span>
#include <vector>

#include "propagators/core/network.hpp"
#include "search/engine/point_tree.hpp"
#include "search/repair/price_scale.hpp"

namespace seqcp {

/// Visits that are relaxed and reinserted as one. Most requests have one option, of one trip.
struct Request {
  using Trip = std::vector<int>;     // visits that share a route, in an order that `before` allows
  using Option = std::vector<Trip>;  // trips that are served together

  std::vector<int> visits;      // of all options
  std::vector<Option> options;  // at most one is served
  int size = 0;                 // how many visits its smallest option has
  bool wanted = false;
  bool has_prize = false;
  bool intermediate = false;  // the `RouteEditor` inserts and removes it as the others need
  std::vector<int> related;   // requests that a rule ties to this one
  int host = -1;              // of an optional one: the request that it must lie within
  std::vector<int> guests;

  /// Whether `has` holds for every visit of some option.
  template <class Test>
  bool has_option(Test has) const {
    const auto whole_trip = [&](const Trip& trip) { return std::ranges::all_of(trip, has); };
    return std::ranges::any_of(options, [&](const Option& option) { return std::ranges::all_of(option, whole_trip); });
  }
  bool served(const Routes& routes) const {
    return has_option([&](int visit) { return routes.placed(visit); });
  }
};

/// The requests of a family and their neighbours, as read from the constraints.
class Requests {
 public:
  Requests(const Network& network, const Domain& root);
  Requests(const Requests&) = delete;
  Requests& operator=(const Requests&) = delete;
  ~Requests() = default;

  int size() const { return static_cast<int>(requests_.size()); }
  const Request& operator[](int request) const { return requests_[request]; }
  int of(int visit) const { return request_of_[visit]; }
  std::span<const int> trip_of(int visit) const { return trips_[visit]; }
  /// Whether the visit's trip is a wrapper: an optional pair without a prize, such as a relay, that is of use only
  /// through the visits between its two ends.
  bool wraps(int visit) const { return wraps_[visit] != 0; }
  bool has_wrappers() const { return !wrappers_.empty(); }
  const Structure& structure() const { return structure_; }
  /// Whether moves leave the visit be: it is an intermediate stop, or locked in its place.
  bool is_spared(int visit) const { return spared_[visit] != 0; }
  bool is_locked(int visit) const { return is_spared(visit) && !requests_[of(visit)].intermediate; }
  /// The visits that are not spared; all, if there are none.
  std::span<const int> movable() const { return movable_; }
  /// Not counting intermediate stops.
  bool has_optional() const { return has_optional_; }
  const PriceScale& price_scale() const { return price_scale_; }

  bool has_prizes() const { return !visit_prizes_.empty(); }
  /// The most that serving a visit, or any option of a request, can save. Call them only if `has_prizes`.
  const Cost& prize_of_visit(int visit) const { return visit_prizes_[visit]; }
  const Cost& prize_of(int request) const { return prizes_[request]; }
  /// Higher for a greater prize, and equal for equal ones.
  int prize_rank(int request) const { return prize_ranks_[request]; }
  bool must_precede(int first, int second) const;

  /// Other visits, nearest first. Made on first use, so that the first plan does not wait for all of them.
  std::span<const int> neighbours(int visit) const {
    if (neighbours_[visit].empty()) list_neighbours(visit);
    return neighbours_[visit];
  }
  /// The first visits of the nearest wrappers.
  std::span<const int> wrappers_near(int visit);
  /// Each ranks the requests, as `Structure::urgencies` ranks the visits.
  const std::vector<std::vector<double>>& urgencies() const { return urgencies_; }

 private:
  void gather(int visits);
  void find_spared();
  void order_visits(Request::Trip& visits) const;
  void relate();
  void find_hosts();
  void gather_prizes();
  void find_wrappers();
  void rank();
  void list_neighbours(int visit) const;
  std::vector<int> nearest_of(int visit, std::span<const int> others, std::size_t most) const;

  const Network& network_;
  Structure structure_;
  PriceScale price_scale_;
  std::vector<Cost> visit_prizes_;
  std::vector<Cost> prizes_;  // by request
  std::vector<int> prize_ranks_;
  std::vector<Request> requests_;
  std::vector<int> request_of_;
  std::vector<std::span<const int>> trips_;  // by visit
  std::vector<char> spared_;
  std::vector<int> movable_;
  std::vector<char> wraps_;
  std::vector<int> wrappers_;
  std::vector<std::vector<int>> wrappers_near_;
  std::vector<std::vector<int>> followers_;  // by visit
  mutable std::vector<std::vector<int>> neighbours_;
  std::optional<PointTree> tree_;  // where legs follow from coordinates
  std::vector<std::vector<double>> urgencies_;
  bool has_optional_ = false;
  std::size_t most_neighbours_ = 0;
};

}  // namespace seqcp
