// The part of Timing for convex costs on single stops. Without its lags a route is a chain, whose cheapest times one
// sweep finds. The flow is needed only where a lag makes those times dearer.

#include <algorithm>
#include <cmath>

#include "propagators/core/tuning.hpp"
#include "propagators/timing/timing_propagation.hpp"

namespace seqcp {

void Timing::prepare_stop_costs(RouteState& state, const Routes& routes) {
  const auto is_finite = [](const Interval& window) { return std::isfinite(window.low); };
  if (!spans_.empty() || table_.costs.empty() || formula_legs_ != nullptr ||
      std::ranges::count(table_.travel, Matrix()) > 0 ||
      !std::ranges::all_of(std::span(table_.windows).first(routes.nodes()), is_finite))
    return;
  std::vector<char> has_costs(level_factors_.size());
  for (const Timetable::Cost& cost : table_.costs) {
    if (!StopCosts::takes(cost, routes.visits(), routes.nodes())) continue;
    has_costs[cost.level] = 1;
    if (cost.lag.from != Timetable::origin) continue;
    // Waiting for ever might pay.
    if (cost.linear && closes_[cost.lag.to] == infinity) return;
    last_turn_ = std::max(last_turn_, cost.linear ? closes_[cost.lag.to] : cost.lag.gap);
  }
  for (int level = 0; level < std::ssize(has_costs); ++level) {
    std::vector<double> alone(has_costs.size());
    alone[level] = 1;
    if (has_costs[level] != 0)
      stop_levels_.push_back({level, state.reserve(routes.count()), StopCosts(table_, routes.visits(), alone)});
  }
  if (stop_levels_.empty()) return;
  for (const double opens : opens_) last_turn_ = std::max(last_turn_, opens);
  ranked_costs_ = StopCosts(table_, routes.visits(), level_factors_);
  for (std::vector<int>& costs : other_costs_at_)
    std::erase_if(costs,
                  [&](int cost) { return StopCosts::takes(table_.costs[cost], routes.visits(), routes.nodes()); });
  sweeps_.resize(routes.count());
  stamps_ = state.reserve(routes.count());
}

/// A start gains nothing by waiting beyond this, and its sweep needs a finite bound.
double Timing::latest_useful_start(const RouteState& state, std::span<const int> order) const {
  return std::min(state[latest_ + order.front()], std::max(last_turn_, state[earliest_ + order.back()]));
}

/// Insertions cannot lower the cost of the other stops. So if the chosen times make room at no cost, they are still the
/// cheapest. False if they do not, and some of them may then have been moved.
bool Timing::make_room_for_free(Domain& domain, std::span<const int> inserted) const {
  RouteState& state = domain.state();
  const Routes& routes = domain.routes();
  const double* chosen = state.from(chosen_);
  const double* latest = state.from(latest_);
  const double* legs = state.from(legs_);
  std::vector<int>& moved = moved_;
  moved.assign(inserted.begin(), inserted.end());
  const auto is_free = [&](int node, double time) {
    return time <= std::min(ranked_costs_[node].calm.high, latest[node]) + noise_;
  };
  const auto push = [&](int node, double time) {
    if (time <= chosen[node] + noise_) return true;
    state.set(chosen_ + node, time);
    moved.push_back(node);
    return is_free(node, time);
  };
  for (const int visit : inserted) {
    const StopCosts::Shape own = ranked_costs_[visit];
    state.set(chosen_ + visit, std::max(own.calm.low, state[earliest_ + visit]));
    if (routes.size(routes.route_of(visit)) <= std::ssize(inserted) || own.constant != 0 ||
        !is_free(visit, chosen[visit]))
      return false;
  }
  for (const int visit : inserted) {
    const int after = routes.previous(visit);
    if (!push(visit, chosen[after] + legs[after])) return false;
    for (const Arc& arc : earlier_[visit]) {
      if (present(routes, arc.other) && !push(visit, chosen[arc.other] + arc.gap)) return false;
    }
  }
  for (std::size_t index = 0; index < moved.size(); ++index) {
    const int node = moved[index];
    if (!routes.is_end(node) && !push(routes.next(node), chosen[node] + legs[node])) return false;
    for (const Arc& arc : later_[node]) {
      if (present(routes, arc.other) && !push(arc.other, chosen[node] + arc.gap)) return false;
    }
  }
  return true;
}

/// False if the flow must choose instead.
bool Timing::choose_by_sweeps(Domain& domain, const Region& region) const {
  RouteState& state = domain.state();
  const Routes& routes = domain.routes();
  const double* earliest = state.from(earliest_);
  const double* legs = state.from(legs_);
  const auto is_further = [&](int point) { return point >= routes.nodes(); };
  if (points() > routes.nodes() && std::ranges::any_of(region.points(), is_further)) return false;
  thread_local std::vector<double> scratch;
  std::vector<double>& times = scratch;
  times.resize(points());
  for (const int route : region.routes()) {
    if (!routes.used(route)) continue;
    const auto order = routes.order(route);
    forward_.clear();
    for (const int node : order) {
      const double latest = latest_ahead_of_hole(state, node);
      forward_.pass(ranked_costs_[node], earliest[node],
                    node == order.front() ? std::min(latest, latest_useful_start(state, order)) : latest);
      times[node] = forward_.best_time();
      forward_.cross(legs[node]);
    }
    double time = infinity;
    for (auto node = order.rbegin(); node != order.rend(); ++node) {
      time = std::min(times[*node], time - legs[*node]);
      times[*node] = time > earliest[*node] + noise_ ? time : earliest[*node];
    }
  }
  if (!table_.lags.empty() || curves_ != nullptr) {
    const auto cost_of_times = [&] {
      double cost = 0;
      for (const int node : region.points()) cost += ranked_costs_.at(node, times[node]);
      return cost;
    };
    const double least = cost_of_times();
    const Push push = push_times(domain, region, times);
    // The flow knows no curves, so it could do no better on their account.
    if (push == Push::failed || (push == Push::along_lags && cost_of_times() > least + cost_epsilon / 10)) return false;
  }
  for (const int node : has_other_costs_ ? region.points() : std::span<const int>()) {
    for (const int index : other_costs_at_[node]) {
      const auto& [lag, weight, linear, level] = table_.costs[index];
      if (lag.from == Timetable::origin || lag.to == Timetable::origin) return false;
      if (!present(routes, lag.from) || !present(routes, lag.to)) continue;
      if (linear || times[lag.from] + lag.gap > times[lag.to] + noise_) return false;
    }
  }
  for (const int node : region.points()) state.set(chosen_ + node, times[node]);
  return true;
}

/// Raises the region's times until they obey its lags and its curves.
Timing::Push Timing::push_times(const Domain& domain, const Region& region, std::span<double> times) const {
  const RouteState& state = domain.state();
  const Routes& routes = domain.routes();
  Push push = Push::along_legs;
  for (int round = 0; round < tuning::routes::most_push_rounds; ++round) {
    bool raised = false;
    for (const int point : table_.lags.empty() ? std::span<const int>() : region.points()) {
      for (const Arc& arc : later_[point]) {
        if (times[point] + arc.gap <= times[arc.other] + noise_ || !present(routes, arc.other)) continue;
        times[arc.other] = times[point] + arc.gap;
        if (times[arc.other] > latest_ahead_of_hole(state, arc.other) + 10 * noise_) return Push::failed;
        raised = true;
        push = Push::along_lags;
      }
    }
    if (!raised && (round > 0 || curves_ == nullptr)) return push;
    for (const int route : region.routes()) {
      const auto order = routes.order(route);
      for (std::size_t step = 1; order.size() > 2 && step < order.size(); ++step) {
        const int from = order[step - 1];
        const int to = order[step];
        double time = times[from] + state[legs_ + from];
        if (curves_ != nullptr) time = std::max(time, curve(route, from, to).at(times[from]));
        if (time <= times[to] + noise_) continue;
        times[to] = time;
        if (time > latest_ahead_of_hole(state, to) + 10 * noise_ || time == infinity) return Push::failed;
      }
    }
  }
  return Push::failed;
}

void Timing::recost_stops(Domain& domain, int route) const {
  RouteState& state = domain.state();
  const double* chosen = state.from(chosen_);
  const auto order = domain.routes().used(route) ? domain.routes().order(route) : std::span<const int>();
  for (const auto& [level, totals, costs] : stop_levels_) {
    double total = 0;
    for (const int node : order) total += costs.at(node, chosen[node]);
    if (total != state[totals + route]) set_cost(state, level, totals + route, total);
  }
  restamp(state, route);
}

void Timing::weigh_stop_costs(const Domain& domain) const {
  const auto weight_of = [&](int level) { return domain.state()[address::price_weight_at(level)]; };
  const auto is_current = [&](const StopLevel& own) { return price_weights_[own.level] == weight_of(own.level); };
  if (price_weights_.empty() || !std::ranges::all_of(stop_levels_, is_current)) {
    price_weights_.clear();
    for (int level = 0; level < std::ssize(level_factors_); ++level) price_weights_.push_back(weight_of(level));
    priced_costs_ = StopCosts(table_, domain.routes().visits(), price_weights_);
    for (RouteSweeps& sweeps : sweeps_) sweeps.stamp = -1;
  }
}

const Timing::RouteSweeps& Timing::sweeps_of(const Domain& domain, int route) const {
  const RouteState& state = domain.state();
  RouteSweeps& own = sweeps_[route];
  if (std::exchange(own.stamp, state[stamps_ + route]) == state[stamps_ + route]) return own;
  const auto order = domain.routes().order(route);
  const double* earliest = state.from(earliest_);
  const double* latest = state.from(latest_);
  const double* legs = state.from(legs_);
  own.price = 0;
  for (const StopLevel& stops : stop_levels_) own.price += price_weights_[stops.level] * state[stops.totals + route];
  own.closed = std::ranges::all_of(order, [&](int node) { return stays_on_route_[node] != 0; });
  for (const int node : has_other_costs_ ? order : std::span<const int>()) {
    for (const int index : other_costs_at_[node]) {
      const Timetable::Cost& cost = table_.costs[index];
      own.closed = own.closed && !cost.linear;
      if (cost.lag.from == node) own.price += price_weights_[cost.level] * state[cost_values_ + index];
    }
  }
  if (!own.closed) return own;

  const std::size_t gaps = order.size() - 1;
  own.kinks.clear();
  own.ahead.resize(gaps);
  own.behind.resize(gaps);
  const auto save = [&](const auto& sweep, RouteSweeps::Side& side) {
    side = {sweep.least(), sweep.best_time(), own.kinks.size(), 0};
    sweep.save(own.kinks, tuning::routes::most_priced_kinks);
    side.kinks = own.kinks.size() - side.first_kink;
  };
  forward_.clear();
  backward_.clear();
  for (std::size_t step = 0; step < gaps; ++step) {
    const int after = order[step];
    forward_.pass(priced_costs_[after], earliest[after], step == 0 ? latest_useful_start(state, order) : latest[after]);
    save(forward_, own.ahead[step]);
    forward_.cross(legs[after]);

    const int next = order[gaps - step];
    backward_.cross(legs[next]);
    backward_.pass(priced_costs_[next], earliest[next], latest[next]);
    save(backward_, own.behind[gaps - 1 - step]);
  }
  return own;
}

/// Where waiting never pays, a route is steady if its stops follow each other without a wait, and none is about to
/// become late. Its prices then need no sweep. Returns false, and adds none, for any other route.
bool Timing::price_steady_route(const Domain& domain, int visit, double opens, const Stretch& stretch) const {
  const double* earliest = domain.state().from(earliest_);
  const double* legs = domain.state().from(legs_);
  const double* delays = delays_of(domain.state());
  const double* service = table_.service.data();
  const int* order = domain.routes().order(stretch.route).data();
  const int last_gap = domain.routes().size(stretch.route);
  if (last_gap == 0) return false;
  slopes_.resize(last_gap + 1);
  double slope = 0;
  for (int gap = last_gap; gap >= stretch.first; --gap) {
    const int next = order[gap + 1];
    const StopCosts::Shape shape = priced_costs_[next];
    if (gap < last_gap && earliest[next] + legs[next] < earliest[order[gap + 2]] - noise_) return false;
    for (const auto [at, weight] : shape.late) {
      if (at > earliest[next]) return false;
      slope += weight;
    }
    slopes_[gap] = slope += shape.slope;
  }
  table_.travel[stretch.route].scan(visit, visit, order, stretch.first, stretch.last, [&](auto into, auto out_of) {
    for (int gap = stretch.first; gap <= stretch.last; ++gap) {
      const int next = order[gap + 1];
      const double time = std::max(opens, earliest[order[gap]] + service[order[gap]] + into(gap));
      const double delay = std::max(0.0, time + service[visit] + out_of(gap) + delays[next] - earliest[next]);
      if (stretch.price[gap] < infinity)
        stretch.price[gap] += std::max(0.0, priced_costs_.at(visit, time) + slopes_[gap] * delay);
    }
  });
  return true;
}

/// A lower bound, which is exact for a single visit unless lags, holes or curves bind. The second visit of a pair pays
/// only its own cost, and so does any visit on a route that lags tie to others.
double Timing::price_stops(const Domain& domain, const Candidate& candidate, Interval window, int route,
                           int gap) const {
  const RouteState& state = domain.state();
  const Matrix& travel = table_.travel[route];
  const int visit = candidate.visit;
  const int after = domain.routes().order(route)[gap];
  const int next = domain.routes().order(route)[gap + 1];
  const double approach = leg(travel, after, visit);
  const double onward = leg(travel, visit, next) + delays_of(state)[next];
  const double low = std::max(window.low, state[earliest_ + after] + approach);
  const double high = std::min(window.high - 10 * noise_, state[latest_ + next] - onward);
  const StopCosts::Shape own = priced_costs_[visit];
  const RouteSweeps* sweeps = candidate.leads ? &sweeps_of(domain, route) : nullptr;
  const bool whole = sweeps != nullptr && sweeps->closed;
  const RouteSweeps::Side nothing{0, -infinity, 0, 0};
  const RouteSweeps::Side& ahead = whole ? sweeps->ahead[gap] : nothing;
  const RouteSweeps::Side& behind = whole ? sweeps->behind[gap] : nothing;
  const double others = ahead.least + behind.least - (whole ? sweeps->price : 0);
  if (std::max({low, own.calm.low, ahead.best_time + approach}) <=
      std::min({high, own.calm.high, -behind.best_time - onward}))
    return std::max(0.0, others + own.constant);
  const std::span<const Kink> kinks = whole ? sweeps->kinks : std::span<const Kink>();
  forward_.resume(others, kinks.subspan(ahead.first_kink, ahead.kinks));
  forward_.cross(approach);
  forward_.pass(own, low, high);
  for (const auto [at, weight] : kinks.subspan(behind.first_kink, behind.kinks))
    forward_.charge_after(-at - onward, weight);
  return forward_.least() > 0 && forward_.least() < infinity ? forward_.least() : 0;
}

}  // namespace seqcp
