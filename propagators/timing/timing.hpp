#pragma once

#include <memory>
#include <vector>

#include "propagators/core/route_constraint.hpp"
#include "propagators/timing/timetable.hpp"

namespace seqcp {

/// Legs whose duration depends on the plan, such as on the time of day. Only local search asks.
class LegTimes {
 public:
  virtual ~LegTimes() = default;
  /// The earliest time at `to`, given the state's earliest time at `from`.
  virtual double arrival(const Domain& domain, int from, int to) const = 0;
};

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

 private:
  using Interval = Timetable::Interval;
  template <bool forward, Reading reading>
  class Propagation;
  class Region;
  struct Arc {
    int other;
    double gap;
  };

  static bool present(const Routes& routes, int point) { return point >= routes.nodes() || routes.served(point); }
  static bool certain(const Domain& domain, int point) {
    return point >= domain.routes().nodes() || domain.required(point);
  }
  double leg(const Matrix& travel, int from, int to) const { return table_.service[from] + travel(from, to); }
  /// The least time from one visit to another, on any route. `shortest` allows for detours that save time.
  double least_trip(int from, int to, bool shortest) const;
  double past_holes(int point, double time) const;
  double before_holes(int point, double time) const;

  void find_points_that_stay(const Routes& routes);
  bool measure_least_legs(Domain& domain) const;
  bool bound_certain_points(Domain& domain) const;
  bool ban_gaps_too_tight(Domain& domain, int visit) const;
  bool restart(Domain& domain, const Change& change) const;
  bool measure_new_legs(Domain& domain, const Change& change, bool& shortcut) const;
  bool extend(Domain& domain, std::span<const int> inserted) const;
  bool restart_plainly(Domain& domain, const Change& change) const;
  bool extend_plainly(Domain& domain, std::span<const int> inserted) const;
  Interval window_for(const Domain& domain, const Candidate& candidate) const;

  void rank_cost_levels();
  void describe_costs(Structure& structure) const;
  double cost_floor(Domain& domain) const;
  void update_costs(Domain& domain, const Change& change) const;
  void price_lateness(const Domain& domain, int visit, double opens, const Stretch& stretch) const;
  void recost(Domain& domain, int point) const;
  bool choose_times(Domain& domain, std::span<const int> points, Reading reading) const;

  Timetable table_;
  std::vector<std::vector<Arc>> later_;    // by point: the lags that leave it
  std::vector<std::vector<Arc>> earlier_;  // and those that enter it
  std::vector<std::vector<int>> costs_at_;
  std::vector<double> level_factors_;  // by level: the weight of its costs when times are chosen
  std::vector<char> stays_on_route_;   // by point: its lags and costs never lead off its route
  std::vector<double> opens_;
  std::vector<double> closes_;
  std::vector<Matrix> distinct_travel_;
  bool plain_;  // there are only windows and legs, so that each route can be walked alone
  bool waiting_pays_;
  double noise_;  // rounding in sums of times stays below this
  int earliest_;
  int latest_;
  int chosen_;
  int cost_values_;
  int legs_;  // by node: the least time to the next one
};

}  // namespace seqcp
