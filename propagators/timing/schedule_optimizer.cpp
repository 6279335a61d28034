#include "propagators/timing/schedule_optimizer.hpp"

#include <algorithm>
#include <cmath>

#include "propagators/core/route_constraint.hpp"

namespace seqcp {

namespace {

constexpr double no_flow = 1e-10;

double no_time(double time) { return 1e-9 + 1e-15 * std::abs(time); }

}  // namespace

void ScheduleOptimizer::clear() {
  points_.assign(1, {0, 0});
  arcs_.clear();
  search_ = 0;
}

int ScheduleOptimizer::add_point(double earliest, double latest) {
  points_.push_back({earliest, latest});
  return static_cast<int>(points_.size()) - 1;
}

void ScheduleOptimizer::add_lag(int from, int to, double gap, double weight) {
  const bool missed = weight < infinity && points_[from].time + gap > points_[to].time + no_time(points_[to].time);
  const double flow = missed ? weight : 0;
  points_[to].excess += flow;
  points_[from].excess -= flow;
  arcs_.push_back({to, points_[from].first_arc, gap, weight - flow});
  points_[from].first_arc = static_cast<int>(arcs_.size()) - 1;
  arcs_.push_back({from, points_[to].first_arc, -gap, flow});
  points_[to].first_arc = static_cast<int>(arcs_.size()) - 1;
}

bool ScheduleOptimizer::solve() {
  // Late points first: they then stand still while earlier ones close up.
  for (int source = static_cast<int>(points_.size()) - 1; source > origin; --source) {
    while (points_[source].excess > no_flow) {
      const int sink = find_sink(source);
      if (sink >= 0) {
        send(source, sink);
      } else if (!delay_reached()) {
        return false;
      }
    }
  }
  return true;
}

int ScheduleOptimizer::find_sink(int source) {
  reached_.assign(1, source);
  points_[source].seen = ++search_;
  for (std::size_t index = 0; index < reached_.size(); ++index) {
    const int from = reached_[index];
    const Point& point = points_[from];
    if (point.excess < -no_flow || point.time >= point.latest - no_time(point.time)) return from;
    for (int arc = point.first_arc; arc >= 0; arc = arcs_[arc].next) {
      Point& to = points_[arcs_[arc].to];
      if (to.seen == search_ || arcs_[arc].room <= no_flow) continue;
      if (slack(from, arcs_[arc]) > no_time(std::abs(to.time) + std::abs(point.time))) continue;
      to.seen = search_;
      to.reached_by = arc;
      reached_.push_back(arcs_[arc].to);
    }
  }
  return -1;
}

void ScheduleOptimizer::send(int source, int sink) {
  Point& end = points_[sink];
  const bool stuck = end.time >= end.latest - no_time(end.time);
  double amount = stuck ? points_[source].excess : std::min(points_[source].excess, -end.excess);
  const auto each_arc = [&](auto&& visit) {
    for (int point = sink; point != source; point = arcs_[points_[point].reached_by ^ 1].to)
      visit(points_[point].reached_by);
  };
  each_arc([&](int arc) { amount = std::min(amount, arcs_[arc].room); });
  each_arc([&](int arc) {
    arcs_[arc].room -= amount;
    arcs_[arc ^ 1].room += amount;
  });
  points_[source].excess -= amount;
  if (!stuck) end.excess += amount;
}

bool ScheduleOptimizer::delay_reached() {
  double delay = infinity;
  for (const int from : reached_) {
    delay = std::min(delay, points_[from].latest - points_[from].time);
    for (int arc = points_[from].first_arc; arc >= 0; arc = arcs_[arc].next) {
      if (points_[arcs_[arc].to].seen != search_ && arcs_[arc].room > no_flow) {
        delay = std::min(delay, slack(from, arcs_[arc]));
      }
    }
  }
  if (delay == infinity) return false;
  for (const int point : reached_) points_[point].time += delay;
  return true;
}

}  // namespace seqcp
