#include "tests/support/definitions.hpp"

#include <algorithm>

namespace seqcp::test {

namespace {

/// The lags and costs that count on one routing.
class Schedule {
 public:
  Schedule(const Routing& routing, const Timetable& table) : routing_(routing), table_(table) {
    for (const Lag& lag : table.lags) {
      if (counts(lag.from) && counts(lag.to)) lags_.push_back(lag);
    }
    for (int route = 0; route < routing.shape.routes; ++route) {
      if (!table.travel[route]) continue;
      for (const auto& [from, to] : routing.legs(route)) {
        lags_.push_back({from, to, table.service[from] + table.travel[route](from, to)});
      }
    }
    for (const Timetable::Cost& cost : table.costs) {
      if (counts(cost.lag.from) && counts(cost.lag.to)) costs_.push_back(cost);
    }
  }

  /// Drops one impossible time after another. What is left are the earliest and the latest schedule.
  bool tighten(std::vector<Range>& times) const {
    for (bool changed = true; std::exchange(changed, false);) {
      for (int point = 0; point < std::ssize(times); ++point) {
        auto& [low, high] = times[point];
        while (in_hole(point, low)) ++low;
        while (in_hole(point, high)) --high;
        if (low > high && counts(point)) return false;
      }
      for (const auto& [from, to, gap] : lags_) {
        const bool too_early = times[to].first < times[from].first + gap;
        const bool too_late = times[to].second < times[from].second + gap;
        times[to].first += too_early ? 1 : 0;
        times[from].second -= too_late ? 1 : 0;
        changed = changed || too_early || too_late;
      }
    }
    return true;
  }

  /// Tries every time of each point that a cost reads.
  double least_cost(const std::vector<Range>& times) const {
    const auto time = [&](int point) { return point == Timetable::origin ? Range{0, 0} : times[point]; };
    double total = 0;
    for (const auto& [lag, weight, linear, level] : costs_) {
      for (const int point : {lag.from, lag.to}) {
        if (time(point).first < time(point).second) return least_cost_over(times, point);
      }
      const double miss = time(lag.from).first + lag.gap - time(lag.to).first;
      total += linear || miss > 0 ? weight * miss : 0;
    }
    return total;
  }

 private:
  bool counts(int point) const {
    return point == Timetable::origin || point >= routing_.shape.nodes() || routing_.served(point);
  }
  bool in_hole(int point, int time) const {
    const auto inside = [&](Timetable::Interval hole) { return hole.low < time && time < hole.high; };
    return !table_.holes.empty() && std::ranges::any_of(table_.holes[point], inside);
  }
  double least_cost_over(const std::vector<Range>& times, int point) const {
    double least = infinity;
    for (int time = times[point].first; time <= times[point].second; ++time) {
      std::vector<Range> fixed = times;
      fixed[point] = {time, time};
      if (tighten(fixed)) least = std::min(least, least_cost(fixed));
    }
    return least;
  }

  const Routing& routing_;
  const Timetable& table_;
  std::vector<Lag> lags_;
  std::vector<Timetable::Cost> costs_;
};

}  // namespace

Verdict operator&(Verdict first, const Verdict& second) {
  first.holds = first.holds && second.holds;
  first.cost += second.cost;
  first.cost_is_exact = first.cost_is_exact && second.cost_is_exact;
  return first;
}

double length_of(const Routing& routing, int route, const Matrix& legs) {
  double length = 0;
  for (const auto& [from, to] : routing.legs(route)) length += legs(from, to);
  return length;
}

double peak_load(const Routing& routing, int route, const std::vector<Cargo>& cargo) {
  double peak = 0;
  for (const Cargo& item : cargo)
    peak += item.pickup == Routes::nowhere && routing.route_of(item.drop) == route ? item.amount : 0;
  for (const int stop : routing.stops[route]) {
    double load = 0;
    for (const auto& [pickup, drop, amount] : cargo) {
      const auto reached = [&](int visit) { return visit == stop || routing.ahead(visit, stop); };
      if (pickup == Routes::nowhere) {
        load += routing.ahead(stop, drop) ? amount : 0;
        continue;
      }
      const bool dropped = drop != Routes::nowhere && routing.ahead(pickup, drop) && reached(drop);
      load += reached(pickup) && !dropped ? amount : 0;
    }
    peak = std::max(peak, load);
  }
  return peak;
}

Verdict judge(const Routing& routing, const std::vector<Assignment::Choices>& visits) {
  double cost = 0;
  for (int visit = 0; visit < routing.shape.visits; ++visit) {
    cost += routing.served(visit) ? visits[visit].on(routing.route_of(visit)) : visits[visit].left_out;
  }
  return {cost < infinity, cost};
}

Verdict judge(const Routing& routing, const std::vector<Length::Route>& measures) {
  double cost = 0;
  for (int route = 0; route < routing.shape.routes; ++route) {
    const Length::Route& measure = measures[route];
    if (!measure.legs || routing.stops[route].empty()) continue;
    const double length = length_of(routing, route, measure.legs);
    if (length == infinity || length > measure.limit) return false;
    cost += measure.opening + measure.weight * length;
  }
  return {true, cost};
}

Verdict judge(const Routing& routing, const Timetable& table) {
  std::vector<Range> times;
  for (const auto& [low, high] : table.windows) times.emplace_back(static_cast<int>(low), static_cast<int>(high));
  const Schedule schedule(routing, table);
  if (!schedule.tighten(times)) return false;
  Verdict verdict(true, schedule.least_cost(times), times);
  verdict.cost_is_exact = table.holes.empty() || table.costs.empty();
  return verdict;
}

}  // namespace seqcp::test
