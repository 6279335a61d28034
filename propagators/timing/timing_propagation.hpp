#pragma once

#include <algorithm>
#include <vector>

#include "propagators/core/tuning.hpp"
#include "propagators/timing/timing.hpp"

namespace seqcp {

/// Pushes earliest times forward, or pulls latest times back, along routes and lags until nothing changes.
template <bool forward, Reading reading>
class Timing::Propagation {
 public:
  /// A bound fails once it passes its point's entry in `limits`, by default the opposite bound.
  Propagation(const Timing& timing, Domain& domain, const double* limits = nullptr)
      : timing_(timing),
        domain_(domain),
        routes_(domain.routes()),
        state_(domain.state()),
        own_(forward ? timing.earliest_ : timing.latest_),
        bounds_(state_.from(own_)),
        limits_(limits != nullptr ? limits : state_.from(forward ? timing.latest_ : timing.earliest_)),
        legs_(state_.from(timing.legs_)),
        noise_(timing.noise_),
        work_(scratch()) {
    if (std::ssize(work_.causes) < timing.points()) work_.causes.resize(timing.points());
    work_.waiting.clear();
    ++work_.run;
  }

  /// Takes in what the point's neighbour and lags ask of it, and queues it.
  bool admit(int point) {
    if (point < routes_.nodes() && !(forward ? routes_.is_start(point) : routes_.is_end(point))) {
      const int source = forward ? routes_.previous(point) : routes_.next(point);
      const double time = across_leg(source, point);
      if (tightens(point, time) && !set(point, time, source)) return false;
    }
    for (const Arc& arc : (forward ? timing_.earlier_ : timing_.later_)[point]) {
      const bool matters = tightens(point, bounds_[arc.other] + sign * arc.gap) && binds(arc.other);
      if (matters && !follow_lag(arc.other, point, arc.gap)) return false;
    }
    queue(point);
    return true;
  }

  /// Gives a used route's nodes the bounds that its legs and their entries in `own` imply.
  bool walk(int route, const double* own) {
    const auto order = routes_.order(route);
    const int* node = forward ? &order.front() : &order.back();
    const int* last = forward ? &order.back() : &order.front();
    for (double time = own[*node];; node += step) {
      if (!timing_.table_.holes.empty()) time = clear_of_holes(*node, time);
      state_.set(own_ + *node, time);
      if (!within_limit(*node, time)) return false;
      if (node == last) return true;
      const double next_time = across_leg(*node, node[step]);
      time = forward ? std::max(own[node[step]], next_time) : std::min(own[node[step]], next_time);
    }
  }

  bool follow_lags(int point) {
    for (const Arc& arc : (forward ? timing_.later_ : timing_.earlier_)[point]) {
      if (tightens(arc.other, bounds_[point] + sign * arc.gap) && !follow_lag(point, arc.other, arc.gap)) return false;
    }
    return true;
  }

  /// Where a later start makes legs quicker, a cycle of lags may come to rest. This allows it some laps.
  void allow_laps() { laps_left_ = forward && timing_.table_.leg_times ? tuning::routes::most_laps : 0; }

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
  static constexpr int step = forward ? 1 : -1;
  static constexpr double sign = step;

  static Work& scratch() {
    thread_local Work work;
    return work;
  }
  bool binds(int point) const { return reading == Reading::sound ? certain(domain_, point) : present(routes_, point); }
  bool tightens(int point, double time) const { return sign * (time - bounds_[point]) > noise_; }
  bool within_limit(int point, double time) const {
    return sign * time < infinity && sign * time <= sign * limits_[point] + 10 * noise_;
  }
  double clear_of_holes(int point, double time) const {
    return forward ? timing_.past_holes(point, time) : timing_.before_holes(point, time);
  }

  double across_leg(int source, int target) const {
    const double time = bounds_[source] + sign * legs_[forward ? source : target];
    if (reading == Reading::sound || !timing_.table_.leg_times) return time;
    return across_timed_leg(source, target, time);
  }
  [[gnu::noinline]] double across_timed_leg(int source, int target, double time) const {
    if (timing_.curves_ != nullptr) {
      const int route = routes_.route_of(source);
      time = forward ? std::max(time, timing_.curve(route, source, target).at(bounds_[source]))
                     : std::min(time, timing_.curve(route, target, source).latest_for(bounds_[source], noise_));
    }
    if (!forward || timing_.formula_legs_ == nullptr) return time;
    return std::max(time, timing_.formula_legs_->arrival(domain_, source, target));
  }

  bool spread(int point) {
    if (point >= routes_.nodes() || !routes_.served(point)) return follow_lags(point);
    const auto order = routes_.order(routes_.route_of(point));
    const int* last = forward ? &order.back() : &order.front();
    for (const int* node = &order[routes_.position(point)];; node += step) {
      if (!follow_lags(*node)) return false;
      if (node == last) return true;
      const double time = across_leg(*node, node[step]);
      if (!tightens(node[step], time)) return true;
      if (!set(node[step], time, *node)) return false;
    }
  }

  [[gnu::noinline]] bool follow_lag(int source, int target, double gap) {
    double time = bounds_[source] + sign * gap;
    if (!binds(target)) {
      // The bounds of a point that may stay unserved say only where it could be.
      if (reading == Reading::sound) set(target, time, source);
      return true;
    }
    if (caused_by(source, target)) {
      // The earliest times hold, so it is only at the latest ones that some legs are too slow.
      if (!forward && reading == Reading::as_placed && timing_.curves_ != nullptr) return true;
      if (laps_left_-- <= 0) return false;
      // Each lap may gain a little, so the steps grow.
      stride_ *= 1.3;
      time = std::max(time, std::min(limits_[target], bounds_[target] + stride_ * (time - bounds_[target])));
      queue(target);
      const bool holds = set(target, time, source);
      work_.causes[target].run = 0;
      return holds;
    }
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
      const double allowed = clear_of_holes(point, time);
      if (allowed != time) work_.causes[point].run = 0;
      time = allowed;
    }
    state_.set(own_ + point, time);
    return within_limit(point, time);
  }

  const Timing& timing_;
  const Domain& domain_;
  const Routes& routes_;
  RouteState& state_;
  int own_;
  const double* bounds_;
  const double* limits_;
  const double* legs_;
  double noise_;
  int laps_left_ = 0;
  double stride_ = 1;
  Work& work_;
};

/// The points whose times depend on each other: whole routes and further points, joined by lags and costs.
class Timing::Region {
 public:
  /// Given the state, it follows only the lags that set a bound there: the other lags have raised no bound that must be
  /// reset.
  Region(const Timing& timing, const Routes& routes, const RouteState* bounds = nullptr)
      : timing_(timing), routes_(routes), bounds_(bounds), work_(scratch()) {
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
    if (timing_.stays_on_route_[point] != 0) return;
    const int own = point < routes_.nodes() ? routes_.route_of(point) : Routes::nowhere;
    const auto sets = [&](int address, int other, double step, double sign) {
      return bounds_ == nullptr ||
             sign * ((*bounds_)[address + point] + step) >= sign * (*bounds_)[address + other] - 10 * timing_.noise_;
    };
    for (const Arc& arc : timing_.later_[point]) {
      if (sets(timing_.earliest_, arc.other, arc.gap, 1)) add_point(arc.other, own);
    }
    for (const Arc& arc : timing_.earlier_[point]) {
      if (sets(timing_.latest_, arc.other, -arc.gap, -1)) add_point(arc.other, own);
    }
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
  const RouteState* bounds_;
  Work& work_;
};

}  // namespace seqcp
