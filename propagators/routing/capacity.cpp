#include "propagators/routing/capacity.hpp"

#include <algorithm>
#include <stdexcept>

#include "propagators/core/sum_at.hpp"

namespace seqcp {

namespace {

constexpr double load_rounding = 1e-7;

bool ahead(const Routes& routes, int first, int second) {
  return routes.route_of(first) == routes.route_of(second) && routes.position(first) < routes.position(second);
}

}  // namespace

Capacity::Capacity(RouteState& state, const Routes& routes, const std::vector<Cargo>& cargo,
                   const std::vector<double>& limits, bool loads_are_read)
    : RouteConstraint(Stage::load),
      handling_(routes.visits()),
      load_falls_(std::ranges::any_of(
          cargo, [](const Cargo& item) { return item.drop != Routes::nowhere || item.amount < 0; })),
      totals_suffice_(!load_falls_ && !loads_are_read),
      loads_(state.reserve(routes.nodes())),
      peaks_(state.reserve(routes.count())),
      steps_(state.reserve(routes.nodes())) {
  for (const double limit : limits) limits_.push_back(limit + load_rounding);
  for (const auto& [pickup, drop, amount] : cargo) {
    if (!(amount > -infinity)) throw std::invalid_argument("seqcp: a load is undefined, or a set-down is infinite");
    if (pickup == Routes::nowhere) {
      if (amount < 0) throw std::invalid_argument("seqcp: a delivery is negative");
      delivered_.resize(routes.visits());
      delivered_[drop] = handling_[drop].delivered += amount;
      continue;
    }
    if (amount < 0) set_downs_.push_back({pickup, drop, amount});
    handling_[pickup].picked_up += amount;
    if (drop == Routes::nowhere || drop == pickup) {
      handling_[pickup].kept += amount;
    } else {
      handling_[pickup].pickups.push_back({drop, amount});
      handling_[drop].drops.push_back({pickup, amount});
    }
  }
  for (const Handling& handling : handling_) kept_.push_back(handling.kept);
}

double Capacity::possible_relief(const Domain& domain) const {
  double relief = 0;
  for (const auto& [set_down, fetch, amount] : set_downs_) {
    const bool open = domain.undecided(set_down) || (fetch != Routes::nowhere && domain.undecided(fetch));
    relief += open && !domain.excluded(set_down) ? amount : 0;
  }
  return relief;
}

double Capacity::starting_load(const Routes& routes, int route) const {
  return delivered_.empty() ? 0 : sum_at(delivered_.data(), routes.stops(route));
}

std::pair<int, int> Capacity::gaps_for_hauls(const Domain& domain, int visit, int route) const {
  const double* loads = domain.state().from(loads_);
  const auto order = domain.routes().order(route);
  const Handling& handling = handling_[visit];
  const int last_gap = domain.routes().size(route);
  int first = handling.kept > 0 ? last_gap + 1 : 0;
  while (first > 0 && loads[order[first - 1]] + handling.kept <= limits_[route]) --first;
  int last = handling.delivered > 0 ? -1 : last_gap;
  while (last < last_gap && loads[order[last + 1]] + handling.delivered <= limits_[route]) ++last;
  return {first, last};
}

/// Cargo whose drop is undecided may leave straight away, so it counts only at its pickup. A set-down that is not
/// settled may relieve any part of the route.
bool Capacity::weigh_certain(Domain& domain, int route) const {
  const Routes& routes = domain.routes();
  double peak = starting_load(routes, route);
  double load = peak + possible_relief(domain);
  domain.state().set(loads_ + routes.start(route), load);
  for (const int visit : routes.stops(route)) {
    const Handling& handling = handling_[visit];
    double passing = 0;
    load += handling.kept - handling.delivered;
    for (const auto [drop, amount] : handling.pickups) (domain.undecided(drop) ? passing : load) += amount;
    for (const auto [pickup, amount] : handling.drops) load -= ahead(routes, pickup, visit) ? amount : 0;
    peak = std::max(peak, load + passing);
    domain.state().set(loads_ + visit, load);
  }
  domain.state().set(loads_ + routes.end(route), load);
  domain.state().set(peaks_ + route, peak);
  return peak <= limits_[route];
}

bool Capacity::filter(Domain& domain, CostBound& /*bound*/) {
  for (int route = 0; route < domain.routes().count(); ++route) {
    if (!weigh_certain(domain, route)) return false;
    if (limits_[route] == infinity) continue;
    for (const int visit : domain.undecided()) ban_overloads(domain, visit, route);
  }
  return true;
}

void Capacity::ban_overloads(Domain& domain, int visit, int route) const {
  const Routes& routes = domain.routes();
  const auto order = routes.order(route);
  const int last_gap = routes.size(route);
  const auto overloads = [&](int gap, double amount) {
    return domain.state()[loads_ + order[gap]] + amount > limits_[route];
  };
  // Cargo picked up in a gap up to `last` is aboard from there to gap `last`.
  const auto ban_carrying_to = [&](int last, double amount) {
    while (last >= 0 && !overloads(last, amount)) --last;
    for (int gap = 0; gap <= last; ++gap) domain.ban(order[gap], visit);
  };

  const Handling& handling = handling_[visit];
  const auto [first_fit, last_fit] = gaps_for_hauls(domain, visit, route);
  for (int gap = 0; gap <= last_gap; ++gap) {
    if (gap < first_fit || gap > last_fit) domain.ban(order[gap], visit);
  }
  for (const auto [drop, amount] : handling.pickups) {
    if (routes.route_of(drop) == route) ban_carrying_to(routes.position(drop) - 1, amount);
  }
  for (int gap = 0; gap <= last_gap; ++gap) {
    if (overloads(gap, handling.picked_up)) domain.ban(order[gap], visit);
  }
  for (const auto [pickup, amount] : handling.drops) {
    if (routes.route_of(pickup) != route) continue;
    int gap = routes.position(pickup);
    while (gap <= last_gap && !overloads(gap, amount)) ++gap;
    for (; gap <= last_gap; ++gap) domain.ban(order[gap], visit);
  }
}

void Capacity::update_step(Domain& domain, int visit) const {
  double step = handling_[visit].picked_up - handling_[visit].delivered;
  for (const auto [pickup, amount] : handling_[visit].drops) step -= ahead(domain.routes(), pickup, visit) ? amount : 0;
  domain.state().set(steps_ + visit, step);
}

/// Where nothing leaves a route, its peak is its total.
bool Capacity::update_totals(Domain& domain, const Change& change) const {
  RouteState& state = domain.state();
  const Routes& routes = domain.routes();
  if (change.loosened) {
    for (const int route : change.routes) state.set(peaks_ + route, sum_at(kept_.data(), routes.stops(route)));
  } else {
    for (const int visit : change.inserted) state.add(peaks_ + routes.route_of(visit), kept_[visit]);
  }
  return std::ranges::all_of(change.routes, [&](int route) { return state[peaks_ + route] <= limits_[route]; });
}

bool Capacity::update(Domain& domain, const Change& change) {
  if (totals_suffice_) return update_totals(domain, change);
  for (const std::span<const int> visits : {change.inserted, change.removed}) {
    for (const int visit : visits) {
      update_step(domain, visit);
      for (const Share& share : handling_[visit].pickups) update_step(domain, share.other);
    }
  }
  RouteState& state = domain.state();
  for (const int route : change.routes) {
    double load = starting_load(domain.routes(), route);
    double peak = 0;
    for (const int node : domain.routes().order(route)) {
      load += state[steps_ + node];
      peak = std::max(peak, load);
      state.set(loads_ + node, load);
    }
    state.set(peaks_ + route, peak);
    if (peak > limits_[route]) return false;
  }
  return true;
}

void Capacity::narrow(const Domain& domain, const Candidate& candidate, std::span<Stretch> stretches) {
  const double* peaks = domain.state().from(peaks_);
  const double amount = kept_[candidate.visit] + (candidate.partner == Routes::nowhere ? 0 : kept_[candidate.partner]);
  for (Stretch& stretch : stretches) {
    // Whether a route has room is hard to predict, so this does not branch on it.
    stretch.last |= -static_cast<int>(peaks[stretch.route] + amount > limits_[stretch.route]);
  }
}

double Capacity::added_load(const Candidate& candidate) const {
  const Handling& handling = handling_[candidate.visit];
  double brought = 0;
  for (const Share& share : handling.drops)
    brought += !candidate.leads && share.other == candidate.partner ? share.amount : 0;
  return std::max(handling.picked_up, brought);
}

void Capacity::price(const Domain& domain, const Candidate& candidate, std::span<const Stretch> stretches) {
  const double* loads = domain.state().from(loads_);
  const double* peaks = domain.state().from(peaks_);
  const double amount = added_load(candidate);
  const double most = std::max(amount, handling_[candidate.visit].delivered);
  for (const Stretch& stretch : stretches) {
    if (peaks[stretch.route] <= limits_[stretch.route] - most) continue;
    const double room = limits_[stretch.route] - amount;
    const auto [first, last] = gaps_for_hauls(domain, candidate.visit, stretch.route);
    const auto order = domain.routes().order(stretch.route);
    for (int gap = stretch.first; gap <= stretch.last; ++gap) {
      stretch.price[gap] += ban_unless(loads[order[gap]] <= room && gap >= first && gap <= last);
    }
  }
}

void Capacity::screen_pair(const Domain& domain, PairScan& scan) {
  Stretch& stretch = scan.stretch;
  const double room = limits_[stretch.route] - added_load({scan.second, scan.first, false});
  if (domain.state()[peaks_ + stretch.route] <= room || handling_[scan.second].picked_up > 0) {
    return;
  }
  const auto order = domain.routes().order(stretch.route);
  int gap = scan.gap;
  while (gap <= stretch.last && domain.state()[loads_ + order[gap]] <= room) ++gap;
  stretch.last = gap - 1;
}

void Capacity::price_block(const Domain& domain, std::span<const int> block, std::span<const Stretch> stretches) {
  double load = 0;
  double peak = 0;
  for (const int visit : block) {
    load += handling_[visit].picked_up;
    for (const Share& share : handling_[visit].drops) load -= share.amount;
    peak = std::max(peak, load);
  }
  const double* loads = domain.state().from(loads_);
  for (const Stretch& stretch : stretches) {
    const auto order = domain.routes().order(stretch.route);
    const double limit = limits_[stretch.route];
    const bool stays_within = !totals_suffice_ && loads[order.back()] + load <= limit;
    if (domain.state()[peaks_ + stretch.route] + peak <= limit) continue;
    for (int gap = stretch.first; gap <= stretch.last; ++gap)
      stretch.price[gap] += ban_unless(stays_within && loads[order[gap]] + peak <= limit);
  }
}

void Capacity::describe(Structure& structure) const {
  std::vector<double>& heavy_first = structure.urgencies.emplace_back();
  for (int visit = 0; visit < std::ssize(handling_); ++visit)
    heavy_first.push_back(std::max(added_load({visit}), handling_[visit].delivered));
}

}  // namespace seqcp
