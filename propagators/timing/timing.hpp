#pragma once

#include <algorithm>
#include <memory>
#include <optional>
#include <vector>

#include "propagators/core/route_constraint.hpp"
#include "propagators/timing/leg_times.hpp"
#include "propagators/timing/profile.hpp"
#include "propagators/timing/stop_costs.hpp"
#include "propagators/timing/timetable.hpp"

namespace seqcp {

/// Whether shared code serves `filter` or local search.
enum class Reading : std::uint8_t { sound, as_placed };

/// Service and travel separate the times along each route. Windows, lags and costs of time are propagated with them,
/// also between routes.
class Timing : public RouteConstraint, public RouteFilter, public RouteTracker {
 public:
  Timing(RouteState& state, const Routes& routes, Timetable table);

  int points() const { return static_cast<int>(table_.windows.size()); }
  /// The addresses of point 0. Bounds hold if the point is served; the chosen time is the cheapest within them.
  int earliest_address() const { return earliest_; }
  int latest_address() const { return latest_; }
  int chosen_address() const { return chosen_; }
  const Timetable& table() const { return table_; }

  /// Narrows a point's bounds. In local search it also passes the change on, for a served point.
  bool restrict(Domain& domain, int point, double low, double high) const;

  bool filter(Domain& domain, CostBound& bound) override;
  bool has_cost() const override { return !table_.costs.empty(); }
  bool update(Domain& domain, const Change& change) override;
  Screens screens() const override { return {.narrow = true, .price = true, .pair = true}; }
  void narrow(const Domain& domain, const Candidate& candidate, std::span<Stretch> stretches) override;
  void price(const Domain& domain, const Candidate& candidate, std::span<const Stretch> stretches) override;
  void screen_pair(const Domain& domain, PairScan& scan) override;
  void describe(Structure& structure) const override;
  void add_remoteness(int visit, std::span<const int> others, std::span<double> remoteness) const override;

  // The rest is for a tracker that runs ahead of this one, in the local search of a table that is `revisable`.

  using Interval = Timetable::Interval;
  /// The addresses of node 0. A delay lengthens the leg into its node, and the other two narrow the node's window. The
  /// writer resets those of removed visits.
  struct Revisions {
    int delays = 0;
    int opens = 0;
    int closes = 0;
  };
  /// A route's beginning, up to a node.
  struct Prefix {
    double earliest = 0;
    double busy = 0;
    double latest_start = infinity;
    double earliest_start = -infinity;
  };
  /// The times that would be chosen for a route's ends, and the change in price against the state.
  struct Span {
    double start = 0;
    double end = 0;
    double price = 0;
  };

  Revisions revisions() const { return revisions_; }
  /// Of a placed node, as the state has it.
  Prefix prefix_at(const Domain& domain, int node) const;
  /// At the route's start, under another revised window. False if that leaves no time.
  bool begin(Prefix& prefix, int route, Interval revised) const;
  /// One leg further. False if that is too late.
  bool extend(Prefix& prefix, int route, int from, int to, double delay, Interval revised) const;
  /// The prefix has been extended to the placed `node`, and the rest of the route stays. None if it would be late or
  /// too long. Where lags, holes or costs concern single stops, the answer is hopeful and the price is 0.
  std::optional<Span> join(const Domain& domain, const Prefix& prefix, int node) const;
  /// What `price` adds for this single visit in the gap behind `after`.
  double price_of_gap(const Domain& domain, int after, int visit) const;

 private:
  template <bool forward, Reading reading>
  class Propagation;
  class Region;
  struct Arc {
    int other;
    double gap;
  };
  /// A cost of a route's span or of its end.
  struct Charge {
    double weight;
    double gap;
    double least_miss;
    double start_factor;  // 1 for a span, 0 for an end
    int level;
    int index;  // of the table's cost

    double at(double start, double end) const {
      return weight * std::max(least_miss, end + gap - start_factor * start);
    }
  };
  struct SpanTerms {
    double limit = infinity;
    double free = infinity;  // a shorter span is no cheaper
    std::vector<Charge> charges;
  };
  struct Outline {
    double earliest_start;
    double latest_start;
    double end;  // at the earliest
    double busy;
  };
  /// What the route up to a node implies, and what the route from it on does.
  struct Segment {
    double earliest;
    double latest_start;
    double latest;
    double earliest_end;
  };
  struct RouteSegments {
    double stamp = -1;
    std::vector<Segment> by_position;
  };
  /// A route's profiles, by gap: from its start to the node ahead, and from the node behind to its end.
  struct RouteProfiles {
    double stamp = -1;
    std::vector<Profile::Point> points;
    std::vector<std::size_t> first_points;
    std::vector<Knot> knots;
    std::vector<std::size_t> first_knots;

    std::span<const Profile::Point> ahead(int gap) const {
      return {points.data() + first_points[gap], points.data() + first_points[gap + 1]};
    }
    Curve behind(int gap) const { return Curve(&knots[first_knots[gap]]); }
  };
  /// What the sweeps of a route's costs have found on either side of each gap.
  struct RouteSweeps {
    struct Side {
      double least;
      double best_time;
      std::size_t first_kink;
      std::size_t kinks;
    };
    double stamp = -1;
    bool closed = false;  // its costs do not depend on other routes; otherwise there are no sweeps
    double price = 0;     // of its costs as they are
    std::vector<Side> ahead;
    std::vector<Side> behind;
    std::vector<Kink> kinks;
  };
  /// What each unit of time costs from a node on. It is negative where a ride ends.
  struct Rate {
    double weight;
    double gap;
    int level;
  };
  /// Of the route that is being priced.
  struct RouteRides {
    std::vector<double> busy;    // by position
    std::vector<double> aboard;  // by gap: the price of a unit of time for its riders
    double span_rate = 0;
    double span = 0;
  };
  struct StopLevel {
    int level;
    int totals;  // the address of route 0's cost
    StopCosts costs;
  };
  enum class Push : std::uint8_t { along_legs, along_lags, failed };

  static bool present(const Routes& routes, int point) { return point >= routes.nodes() || routes.served(point); }
  static bool certain(const Domain& domain, int point) {
    return point >= domain.routes().nodes() || domain.required(point);
  }
  double leg(const Matrix& travel, int from, int to) const { return table_.service[from] + travel(from, to); }
  Curve curve(int route, int from, int to) const { return (*curves_)(route, from, to); }
  bool by_clock() const { return curves_ != nullptr && !spans_.empty(); }
  /// Marks what has been derived from the route as stale. Undoing the change makes it good again.
  void restamp(RouteState& state, int route) const { state.set(stamps_ + route, ++last_stamp_); }
  /// The least time from one visit to another, on any route. `shortest` allows for detours that save time.
  double least_trip(int from, int to, bool shortest) const;
  double past_holes(int point, double time) const;
  double before_holes(int point, double time) const;
  /// Local search keeps each point ahead of its next hole.
  double latest_ahead_of_hole(const RouteState& state, int point) const {
    double latest = state[latest_ + point];
    for (const Interval& hole : table_.holes.empty() ? std::span<const Interval>() : table_.holes[point]) {
      if (hole.high > state[earliest_ + point]) latest = std::min(latest, hole.low);
    }
    return latest;
  }
  Interval window_of(int node, Interval revised) const {
    const Interval window{std::max(opens_[node], revised.low), std::min(closes_[node], revised.high)};
    return table_.holes.empty() ? window : Interval{past_holes(node, window.low), before_holes(node, window.high)};
  }
  const double* opens_of(const RouteState& state) const {
    return table_.revisable ? state.from(revised_opens_) : opens_.data();
  }
  const double* closes_of(const RouteState& state) const {
    return table_.revisable ? state.from(revised_closes_) : closes_.data();
  }
  const double* delays_of(const RouteState& state) const {
    return table_.revisable ? state.from(revisions_.delays) : no_delays_.data();
  }

  void find_points_that_stay(const Routes& routes);
  bool measure_least_legs(Domain& domain) const;
  bool bound_certain_points(Domain& domain) const;
  bool ban_gaps_too_tight(Domain& domain, int visit) const;
  bool restart(Domain& domain, const Change& change) const;
  bool measure_new_legs(Domain& domain, const Change& change, bool& shortcut) const;
  bool admit(Domain& domain, std::span<const int> nodes) const;
  bool walk_plainly(Domain& domain, const Change& change, bool afresh) const;
  bool extend_plainly(Domain& domain, std::span<const int> inserted) const;
  Interval window_for(const Domain& domain, const Candidate& candidate) const;
  void price_gaps(const Domain& domain, const Candidate& candidate, std::span<const Stretch> stretches) const;
  void price_finely(const Domain& domain, const Candidate& candidate, Interval window,
                    std::span<const Stretch> stretches) const;
  bool fits_curves(const Domain& domain, int visit, Interval window, int route, int gap) const;
  template <bool bare>
  void screen_pair_by_bounds(const Domain& domain, PairScan& scan) const;

  void reserve_revisions(RouteState& state, int nodes);
  bool take_revisions(Domain& domain, const Change& change, std::vector<int>& tightened) const;
  std::optional<Span> join_roughly(const Domain& domain, const Prefix& prefix, int node) const;

  static std::vector<SpanTerms> read_spans(const Timetable& table, const Routes& routes);
  bool settle_span(Domain& domain, int route) const;
  const Segment& segment_at(const Domain& domain, int node) const {
    const int route = domain.routes().route_of(node);
    if (segments_[route].stamp != domain.state()[stamps_ + route]) record_segments(domain, route);
    return segments_[route].by_position[domain.routes().position(node)];
  }
  void record_segments(const Domain& domain, int route) const;
  Outline outline_of(const RouteState& state, std::span<const int> order) const {
    return {state[earliest_ + order.front()], state[latest_ + order.front()], state[earliest_ + order.back()],
            state[busy_ + order.back()]};
  }
  double price_of_span(const RouteState& state, const SpanTerms& terms, double start, double end) const {
    double price = 0;
    for (const Charge& charge : terms.charges) {
      const double rise = charge.at(start, end) - state[cost_values_ + charge.index];
      price += state[address::price_weight_at(charge.level)] * rise;
    }
    return price;
  }
  double price_of_detour(const RouteState& state, const SpanTerms& terms, const Outline& old, double detour) const;
  void price_spans(const Domain& domain, const Candidate& candidate, std::span<const Stretch> stretches) const;
  void screen_pair_by_spans(const Domain& domain, PairScan& scan) const;

  bool walk_by_clock(Domain& domain, const Change& change) const;
  bool choose_start(Domain& domain, int route) const;
  Span best_span(const RouteState& state, const SpanTerms& terms, const Profile& profile) const;
  const RouteProfiles& profiles_of(const Domain& domain, int route) const;
  bool advance(const RouteState& state, Profile& profile, int route, int from, int to) const;
  double price_to_end(const Domain& domain, int route, int from, int gap) const;
  double price_by_clock(const Domain& domain, int visit, int route, int gap) const;
  void price_pair_by_clock(const Domain& domain, PairScan& scan) const;

  void prepare_stop_costs(RouteState& state, const Routes& routes);
  double latest_useful_start(const RouteState& state, std::span<const int> order) const;
  bool make_room_for_free(Domain& domain, std::span<const int> inserted) const;
  bool choose_by_sweeps(Domain& domain, const Region& region) const;
  Push push_times(const Domain& domain, const Region& region, std::span<double> times) const;
  void recost_stops(Domain& domain, int route) const;
  void weigh_stop_costs(const Domain& domain) const;
  const RouteSweeps& sweeps_of(const Domain& domain, int route) const;
  bool price_steady_route(const Domain& domain, int visit, double opens, const Stretch& stretch) const;
  double price_stops(const Domain& domain, const Candidate& candidate, Interval window, int route, int gap) const;

  void find_rides(const Routes& routes);
  double rate_at(const RouteState& state, int node) const;
  const RouteRides& rides_of(const Domain& domain, int route) const;
  double price_for_riders(const RouteState& state, std::span<const int> order, int gap, double duration) const;
  double price_of_longer_span(const RouteState& state, std::span<const int> order, int gap, const Prefix& prefix) const;
  void advance_within_bounds(const RouteState& state, Prefix& prefix, double duration, int to) const;
  double price_of_ride_stop(const Domain& domain, int route, int gap, int visit, bool leads) const;
  void price_rides(const Domain& domain, const Candidate& candidate, std::span<const Stretch> stretches) const;
  void price_pair_of_rides(const Domain& domain, PairScan& scan) const;

  void rank_cost_levels();
  void describe_costs(Structure& structure) const;
  double cost_floor(Domain& domain) const;
  void clear_costs(Domain& domain) const;
  void update_costs(Domain& domain, const Change& change, bool only_inserted) const;
  double usual_duration(const Domain& domain, int from, int to) const;
  void choose_by_flow(Domain& domain, const Region& region) const;
  void recost(Domain& domain, int point) const;
  bool choose_times(Domain& domain, std::span<const int> points, Reading reading) const;

  Timetable table_;
  LegCurves* curves_;                      // or null
  const LegTimes* formula_legs_;           // null unless it says more than the curves
  std::vector<std::vector<Arc>> later_;    // by point: the lags that leave it
  std::vector<std::vector<Arc>> earlier_;  // and those that enter it
  std::vector<std::vector<int>> costs_at_;
  std::vector<std::vector<int>> other_costs_at_;  // those that `stop_levels_` do not have
  bool has_other_costs_ = false;
  std::vector<double> level_factors_;  // by level: the weight of its costs when times are chosen
  std::vector<char> stays_on_route_;   // by point: its lags and costs never lead off its route
  std::vector<double> opens_;
  std::vector<double> closes_;
  std::vector<Matrix> distinct_travel_;
  std::vector<double> no_delays_;
  std::vector<SpanTerms> spans_;  // by route, if they say all that the lags and costs do; else empty
  bool plain_;                    // there are only windows, legs and spans, so that each route can be walked alone
  bool waiting_pays_;
  double noise_;  // rounding in sums of times stays below this
  int earliest_;
  int latest_;
  int chosen_;
  int cost_values_;
  int legs_;  // by node: the least time to the next one
  int busy_;  // by node, with `spans_`: the sum of the legs up to it
  Revisions revisions_;
  int revised_opens_ = 0;  // by point: the table's window within the revised one
  int revised_closes_ = 0;
  mutable std::vector<RouteSegments> segments_;
  std::vector<std::vector<Rate>> rates_;  // by node; empty unless the costs are those of rides and spans
  mutable RouteRides route_rides_;
  std::vector<StopLevel> stop_levels_;  // empty unless sweeps can take the costs of single stops
  StopCosts ranked_costs_;              // by `level_factors_`
  double last_turn_ = -infinity;        // no window opens, and no stop's cost falls, after this
  int restricted_ = 0;                  // by the clock: whether `restrict` has been used
  int stamps_ = 0;                      // by route

  // Caches and scratch data of local search.
  mutable double last_stamp_ = 0;
  mutable std::vector<RouteProfiles> profiles_;
  mutable Profile profile_;
  mutable Profile carried_;
  mutable std::vector<int> moved_;
  mutable std::vector<double> slopes_;
  mutable std::vector<Stretch> unsteady_;
  mutable double free_share_ = 0;  // of the recent insertions that cost nothing
  mutable std::vector<double> price_weights_;
  mutable StopCosts priced_costs_;
  mutable std::vector<RouteSweeps> sweeps_;
  mutable CostSweep<true> forward_;
  mutable CostSweep<false> backward_;
};

inline Timing::Prefix Timing::prefix_at(const Domain& domain, int node) const {
  const RouteState& state = domain.state();
  if (spans_.empty()) return {state[earliest_ + node], 0, infinity};
  const int start = domain.routes().start(domain.routes().route_of(node));
  const Segment& segment = segment_at(domain, node);
  return {segment.earliest, state[busy_ + node], segment.latest_start, state[revised_opens_ + start]};
}

inline bool Timing::begin(Prefix& prefix, int route, Interval revised) const {
  const auto visits = static_cast<int>(table_.service.size() - 2 * table_.travel.size());
  const auto [low, high] = window_of(visits + 2 * route, revised);
  prefix = {low, 0, high, low};
  return low <= high + 10 * noise_ && low < infinity;
}

inline bool Timing::extend(Prefix& prefix, int route, int from, int to, double delay, Interval revised) const {
  const Matrix& travel = table_.travel[route];
  const double duration = travel ? leg(travel, from, to) + delay : -infinity;
  const auto [low, high] = window_of(to, revised);
  const double arrival = curves_ != nullptr ? curve(route, from, to).at(prefix.earliest) : -infinity;
  prefix.earliest = std::max({low, arrival, prefix.earliest + duration});
  if (!table_.holes.empty()) prefix.earliest = past_holes(to, prefix.earliest);
  prefix.busy += duration;
  prefix.latest_start = std::min(prefix.latest_start, high - prefix.busy);
  return prefix.earliest <= high + 10 * noise_ && prefix.earliest < infinity;
}

inline std::optional<Timing::Span> Timing::join(const Domain& domain, const Prefix& prefix, int node) const {
  if (spans_.empty()) return join_roughly(domain, prefix, node);
  const RouteState& state = domain.state();
  const Routes& routes = domain.routes();
  const int route = routes.route_of(node);
  auto [end, busy, latest_start, earliest_start] = prefix;
  if (node != routes.end(route)) {
    const Segment& next = segment_at(domain, routes.next(node));
    const double latest = next.latest - state[legs_ + node];
    if (prefix.earliest > latest + 10 * noise_) return std::nullopt;
    const double rest = state[busy_ + routes.end(route)] - state[busy_ + node];
    end = std::max(next.earliest_end, end + rest);
    latest_start = std::min(latest_start, latest - busy);
    busy += rest;
  }
  const SpanTerms& terms = spans_[route];
  const double best_start = std::min(latest_start, end - busy);
  if (end - best_start > terms.limit + 10 * noise_) return std::nullopt;
  const double wanted = std::min(best_start, end - std::min(terms.free, terms.limit));
  const double start = std::max(earliest_start, wanted);
  return Span{start, end, price_of_span(state, terms, start, end)};
}

}  // namespace seqcp
