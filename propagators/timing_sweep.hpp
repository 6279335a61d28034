#pragma once

#include <algorithm>
#include <vector>

#include "propagators/timing.hpp"

namespace seqcp {

/// Pushes earliest times forward, or pulls latest times back, along routes and lags until nothing changes.
template <bool forward, Reading reading>
class Timing::Sweep {
 public:
  Sweep(const Timing& timing, Domain& domain)
      : timing_(timing),
        domain_(domain),
        routes_(domain.routes()),
        memo_(domain.memo()),
        own_(forward ? timing.earliest_ : timing.latest_),
        opposite_(forward ? timing.latest_ : timing.earliest_),
        work_(scratch()) {
    if (std::ssize(work_.causes) < timing.points()) work_.causes.resize(timing.points());
    work_.waiting.clear();
    ++work_.run;
  }

  /// Takes in what the point's neighbour and lags ask of it, and queues it.
  bool admit(int point) {
    if (point < routes_.nodes() && !(forward ? routes_.is_start(point) : routes_.is_end(point))) {
      if (!follow_leg(forward ? routes_.previous(point) : routes_.next(point))) return false;
    }
    for (const Arc& arc : (forward ? timing_.earlier_ : timing_.later_)[point]) {
      if (binds(arc.other) && !follow_lag(arc.other, point, arc.gap)) return false;
    }
    queue(point);
    return true;
  }

  /// Passes the bounds along a whole used route, and queues its points that have lags.
  bool walk(int route) {
    const auto order = routes_.order(route);
    for (std::size_t step = 0; step < order.size(); ++step) {
      const int node = order[forward ? step : order.size() - 1 - step];
      if (step + 1 < order.size() && !follow_leg(node)) return false;
      if (!lags_of(node).empty()) queue(node);
    }
    return true;
  }

  void queue(int point) { work_.waiting.push_back(point); }

  bool finish() {
    for (std::size_t index = 0; index < work_.waiting.size(); ++index) {
      if (!spread(work_.waiting[index])) return false;
    }
    return true;
  }

 private:
  struct Cause {
    int point = 0;
    std::uint64_t run = 0;
  };
  struct Work {
    std::vector<int> waiting;
    std::vector<Cause> causes;
    std::uint64_t run = 0;
  };
  static constexpr double sign = forward ? 1 : -1;

  static Work& scratch() {
    thread_local Work work;
    return work;
  }
  const std::vector<Arc>& lags_of(int point) const { return (forward ? timing_.later_ : timing_.earlier_)[point]; }
  bool binds(int point) const { return reading == Reading::sound ? certain(domain_, point) : present(routes_, point); }
  bool tightens(int point, double time) const { return sign * (time - memo_[own_ + point]) > timing_.noise_; }

  bool spread(int point) {
    while (true) {
      for (const Arc& arc : lags_of(point)) {
        if ((reading == Reading::sound || binds(arc.other)) && !follow_lag(point, arc.other, arc.gap)) return false;
      }
      if (point >= routes_.nodes() || !routes_.served(point)) return true;
      if (forward ? routes_.is_end(point) : routes_.is_start(point)) return true;
      const int neighbour = forward ? routes_.next(point) : routes_.previous(point);
      const double before = memo_[own_ + neighbour];
      if (!follow_leg(point)) return false;
      if (memo_[own_ + neighbour] == before) return true;
      point = neighbour;
    }
  }

  bool follow_leg(int source) {
    const Matrix& travel = timing_.table_.travel[routes_.route_of(source)];
    if (!travel) return true;
    const int target = forward ? routes_.next(source) : routes_.previous(source);
    const int from = forward ? source : target;
    const int to = forward ? target : source;
    const double leg =
        reading == Reading::sound ? timing_.least_leg(domain_, travel, from, to) : timing_.leg(travel, from, to);
    if (leg == infinity) return false;
    double time = memo_[own_ + source] + sign * leg;
    if (forward && reading == Reading::as_placed && timing_.table_.leg_times) {
      time = std::max(time, timing_.table_.leg_times->arrival(domain_, from, to));
    }
    return !tightens(target, time) || set(target, time, source);
  }

  bool follow_lag(int source, int target, double gap) {
    const double time = memo_[own_ + source] + sign * gap;
    if (!tightens(target, time)) return true;
    // The bounds of a point that may stay unserved say only where it could be.
    if (!binds(target)) {
      set(target, time, source);
      return true;
    }
    if (caused_by(source, target)) return false;
    queue(target);
    return set(target, time, source);
  }

  /// A bound that comes round to raise its own cause would do so for ever.
  bool caused_by(int point, int suspect) const {
    for (int steps = 0; steps <= timing_.points(); ++steps) {
      if (point == suspect) return true;
      if (work_.causes[point].run != work_.run) return false;
      point = work_.causes[point].point;
    }
    return true;
  }

  bool set(int point, double time, int cause) {
    work_.causes[point] = {cause, work_.run};
    if (!timing_.table_.holes.empty()) {
      const double allowed = forward ? timing_.past_holes(point, time) : timing_.before_holes(point, time);
      if (allowed != time) work_.causes[point].run = 0;
      time = allowed;
    }
    memo_.set(own_ + point, time);
    return sign * time < infinity && sign * (time - memo_[opposite_ + point]) <= 10 * timing_.noise_;
  }

  const Timing& timing_;
  const Domain& domain_;
  const Routes& routes_;
  Memo& memo_;
  int own_;
  int opposite_;
  Work& work_;
};

/// The points whose times depend on each other: whole routes and further points, joined by lags and costs.
class Timing::Region {
 public:
  Region(const Timing& timing, const Routes& routes) : timing_(timing), routes_(routes), work_(scratch()) {
    if (std::ssize(work_.seen) < timing.points()) work_.seen.resize(timing.points());
    work_.points.clear();
    work_.routes.clear();
    ++work_.run;
  }

  void add_route(int route) {
    if (!first_sight(routes_.start(route))) return;
    work_.routes.push_back(route);
    if (!routes_.used(route)) return;
    const auto order = routes_.order(route);
    work_.points.insert(work_.points.end(), order.begin(), order.end());
  }

  /// Adds what a point is joined to, even if the point itself has left.
  void add_partners(int point, bool by_costs) {
    const int own = point < routes_.nodes() ? routes_.route_of(point) : Routes::nowhere;
    for (const Arc& arc : timing_.later_[point]) add_point(arc.other, own);
    for (const Arc& arc : timing_.earlier_[point]) add_point(arc.other, own);
    if (!by_costs) return;
    for (const int cost : timing_.costs_at_[point]) {
      const Lag& lag = timing_.table_.costs[cost].lag;
      const int other = lag.from == point ? lag.to : lag.from;
      if (other != Timetable::origin) add_point(other, own);
    }
  }

  void gather(const Change& change, bool by_costs) {
    for (const int route : change.routes) {
      add_route(route);
      if (routes_.used(route)) continue;
      add_partners(routes_.start(route), by_costs);
      add_partners(routes_.end(route), by_costs);
    }
    for (const int visit : change.removed) add_partners(visit, by_costs);
    // A change on no route is an adjustment of a further point.
    for (int point = routes_.nodes(); (change.everything || change.routes.empty()) && point < timing_.points(); ++point)
      add_point(point);
    for (std::size_t index = 0; index < work_.points.size(); ++index) add_partners(work_.points[index], by_costs);
  }

  void add_point(int point, int known_route = Routes::nowhere) {
    if (point >= routes_.nodes()) {
      if (first_sight(point)) work_.points.push_back(point);
    } else if (routes_.route_of(point) != known_route && routes_.served(point)) {
      add_route(routes_.route_of(point));
    }
  }

  /// Only those that are present.
  std::span<const int> points() const { return work_.points; }
  std::span<const int> routes() const { return work_.routes; }

 private:
  struct Work {
    std::vector<std::uint64_t> seen;
    std::vector<int> points;
    std::vector<int> routes;
    std::uint64_t run = 0;
  };

  static Work& scratch() {
    thread_local Work work;
    return work;
  }
  bool first_sight(int point) { return std::exchange(work_.seen[point], work_.run) != work_.run; }

  const Timing& timing_;
  const Routes& routes_;
  Work& work_;
};

}  // namespace seqcp
