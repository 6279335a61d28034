#pragma once

#include <vector>

namespace seqcp {

/// Finds the cheapest times under lags, where costs are convex and piecewise linear in times and their differences.
///
/// This is the dual of a least-cost flow. Points start at their earliest times. One that gains by waiting sends that
/// gain as flow along tight lags to a point that loses by it; if it reaches none, all that it reaches wait together.
class ScheduleOptimizer {
 public:
  /// The fixed time 0.
  static constexpr int origin = 0;

  void clear();
  /// The earliest times must satisfy all hard lags.
  int add_point(double earliest, double latest);
  /// Each unit by which `to` comes sooner than `gap` after `from` costs `weight`; infinity makes the lag hard.
  void add_lag(int from, int to, double gap, double weight);
  /// Each unit of the point's time costs `slope`.
  void add_slope(int point, double slope) { points_[point].excess -= slope; }

  /// Returns false if waiting for ever would pay.
  bool solve();
  double time(int point) const { return points_[point].time; }

 private:
  struct Point {
    double time;
    double latest;
    double excess = 0;  // what it gains by waiting one unit
    int first_arc = -1;
    int reached_by = -1;
    unsigned seen = 0;
  };
  /// Arcs come in pairs: 2k along lag k, 2k + 1 against it.
  struct Arc {
    int to;
    int next;
    double gap;
    double room;
  };

  double slack(int from, const Arc& arc) const { return points_[arc.to].time - points_[from].time - arc.gap; }
  int find_sink(int source);
  void send(int source, int sink);
  bool delay_reached();

  std::vector<Point> points_;
  std::vector<Arc> arcs_;
  std::vector<int> reached_;
  unsigned search_ = 0;
};

}  // namespace seqcp
