#include "propagators/routing/length.hpp"

#include <algorithm>

#include "propagators/core/sum_at.hpp"
#include "propagators/geometry/leg_sample.hpp"

namespace seqcp {

namespace {

constexpr double length_rounding = 1e-7;

double price_of(const Domain& domain, double cost, int level) {
  return cost * domain.state()[address::price_weight_at(level)];
}

}  // namespace

Length::Length(RouteState& state, const Routes& routes, std::vector<Route> measures)
    : RouteConstraint(Stage::cost),
      measures_(std::move(measures)),
      legs_(state.reserve(routes.nodes())),
      lengths_(state.reserve(routes.count())),
      costs_(state.reserve(routes.count())),
      fees_(state.reserve(routes.count())),
      totals_(state.reserve(2)) {
  state.set(most_total_address(), infinity);
  for (Route& measure : measures_) measure.limit += length_rounding;
}

double Length::detour(const Routes& routes, int after, int visit) const {
  const int route = routes.route_of(after);
  const Matrix& legs = measures_[route].legs;
  if (!legs) return 0;
  const double via = legs(after, visit) + legs(visit, routes.next(after));
  if (via == infinity) return infinity;
  return routes.used(route) ? measures_[route].weight * std::max(0.0, via - legs(after, routes.next(after)))
                            : cost_of(route, via);
}

bool Length::filter(Domain& domain, CostBound& bound) {
  Amount placed;
  if (!bound_placed(domain, placed)) return false;
  const Amount room{domain.state()[most_total_address()] + length_rounding - placed.length, bound.room - placed.cost};
  // Two visits may share a detour, so only the longest one that cannot be avoided counts.
  Amount detour;
  for (const int visit : domain.undecided()) {
    const Amount least = ban_long_detours(domain, visit, room);
    if (domain.required(visit)) detour = {std::max(detour.length, least.length), std::max(detour.cost, least.cost)};
  }
  bound.floor = placed.cost + detour.cost;
  domain.state().set(least_total_address(), placed.length + detour.length);
  return detour.length <= room.length && detour.length < infinity;
}

/// A leg whose gap is open may yet give way to a shorter path.
bool Length::bound_placed(Domain& domain, Amount& placed) const {
  const Routes& routes = domain.routes();
  for (int route = 0; route < routes.count(); ++route) {
    const Matrix& legs = measures_[route].legs;
    if (!legs) continue;
    const auto order = routes.order(route);
    double length = 0;
    for (int gap = 0; routes.used(route) && gap <= routes.size(route); ++gap) {
      const double leg = (domain.gap_open(order[gap]) ? legs.shortest() : legs)(order[gap], order[gap + 1]);
      domain.state().set(legs_ + order[gap], leg);
      length += leg;
    }
    if (length > measures_[route].limit || length == infinity) return false;
    domain.state().set(lengths_ + route, length);
    placed.length += length;
    placed.cost += routes.used(route) ? cost_of(route, length) : 0;
  }
  return true;
}

/// Returns the least detour of the visit among its remaining gaps.
Length::Amount Length::ban_long_detours(Domain& domain, int visit, Amount room) const {
  const Routes& routes = domain.routes();
  Amount least{infinity, infinity};
  for (int route = 0; route < routes.count(); ++route) {
    const Route& measure = measures_[route];
    if (!measure.legs) {
      if (domain.can_visit(route, visit)) least = {};
      continue;
    }
    const Matrix& shortest = measure.legs.shortest();
    const auto order = routes.order(route);
    const double longest = std::min(room.length, measure.limit - domain.state()[lengths_ + route]);
    for (int gap = 0; gap <= routes.size(route); ++gap) {
      const int after = order[gap];
      if (domain.banned(after, visit)) continue;
      const double replaced = routes.used(route) ? domain.state()[legs_ + after] : 0;
      const double length = shortest(after, visit) + shortest(visit, order[gap + 1]) - replaced;
      const double cost = routes.used(route) ? measure.weight * length : cost_of(route, length);
      if (length == infinity || length > longest || cost > room.cost) {
        domain.ban(after, visit);
      } else {
        least = {std::min(least.length, length), std::min(least.cost, cost)};
      }
    }
  }
  return least;
}

bool Length::update(Domain& domain, const Change& change) {
  RouteState& state = domain.state();
  const Routes& routes = domain.routes();
  if (change.everything) reset(domain);
  for (const int visit : change.removed) state.set(legs_ + visit, 0);
  // Most changes are insertions into one route.
  const bool by_difference = !change.loosened && change.routes.size() == 1;
  double added = 0;
  for (const int node : domain.rewired()) {
    const int route = routes.route_of(node);
    if (route == Routes::nowhere) continue;
    const Matrix& legs = measures_[route].legs;
    const double leg = legs && routes.used(route) ? legs(node, routes.next(node)) : 0;
    if (leg == infinity) return false;
    added += leg - state[legs_ + node];
    state.set(legs_ + node, leg);
  }
  for (const int route : change.routes) {
    // Adding the legs up afresh also keeps rounding from piling up.
    const double length =
        by_difference ? state[lengths_ + route] + added : sum_at(state.from(legs_), routes.order(route));
    state.add(least_total_address(), length - state[lengths_ + route]);
    state.set(lengths_ + route, length);
    const Route& measure = measures_[route];
    if (length > measure.limit) return false;
    const bool counts = routes.used(route) && measure.legs;
    if (measure.weight > 0) set_cost(state, measure.weight_level, costs_ + route, counts ? measure.weight * length : 0);
    if (const double fee = counts ? measure.opening : 0; fee != state[fees_ + route])
      set_cost(state, measure.opening_level, fees_ + route, fee);
  }
  return state[least_total_address()] <= state[most_total_address()] + length_rounding;
}

void Length::reset(Domain& domain) const {
  RouteState& state = domain.state();
  state.set(least_total_address(), 0);
  state.set(most_total_address(), infinity);
  for (int visit = 0; visit < domain.routes().visits(); ++visit) state.set(legs_ + visit, 0);
  for (int route = 0; route < domain.routes().count(); ++route) {
    state.set(lengths_ + route, 0);
    state.set(costs_ + route, 0);
    state.set(fees_ + route, 0);
  }
}

inline void Length::price_detours(const Domain& domain, const Stretch& stretch, int entered, int left,
                                  double within) const {
  const double* legs = domain.state().from(legs_);
  const Route& measure = measures_[stretch.route];
  const auto order = domain.routes().order(stretch.route);
  const double weight = price_of(domain, measure.weight, measure.weight_level);
  const double fixed = (order.size() == 2 ? price_of(domain, measure.opening, measure.opening_level) : 0) +
                       (within < infinity ? weight * within : infinity);
  const double longest =
      std::min(measure.limit - domain.state()[lengths_ + stretch.route] - within, std::numeric_limits<double>::max());
  measure.legs.scan(entered, left, order.data(), stretch.first, stretch.last, [&](auto into, auto out_of) {
    double* price = stretch.price;
    for (int gap = stretch.first; gap <= stretch.last; ++gap) {
      const double detour = into(gap) + out_of(gap) - legs[order[gap]];
      price[gap] += detour <= longest ? weight * detour + fixed : infinity;
    }
  });
}

void Length::price(const Domain& domain, const Candidate& candidate, std::span<const Stretch> stretches) {
  for (const Stretch& stretch : stretches) {
    if (measures_[stretch.route].legs) price_detours(domain, stretch, candidate.visit, candidate.visit, 0);
  }
}

/// In one gap, the second visit's detour starts from the first.
void Length::screen_pair(const Domain& domain, PairScan& scan) {
  const Route& measure = measures_[scan.stretch.route];
  if (!measure.legs || scan.stretch.first != scan.gap || scan.stretch.price[scan.gap] == infinity) return;
  const Matrix& legs = measure.legs;
  const double detour = legs(scan.first, scan.second) + legs(scan.second, scan.next) - legs(scan.first, scan.next);
  scan.stretch.price[scan.gap] +=
      detour < infinity ? price_of(domain, measure.weight, measure.weight_level) * detour : infinity;
}

void Length::price_block(const Domain& domain, std::span<const int> block, std::span<const Stretch> stretches) {
  const Matrix* measured = nullptr;
  double within = 0;
  for (const Stretch& stretch : stretches) {
    const Route& measure = measures_[stretch.route];
    if (!measure.legs) continue;
    if (measured == nullptr || *measured != measure.legs) {
      measured = &measure.legs;
      within = 0;
      for (std::size_t next = 1; next < block.size(); ++next) within += measure.legs(block[next - 1], block[next]);
    }
    price_detours(domain, stretch, block.front(), block.back(), within);
  }
}

const Length::Route* Length::first_priced() const {
  const auto found = std::ranges::find_if(measures_, [](const Route& route) { return route.legs && route.weight > 0; });
  return found == measures_.end() ? nullptr : &*found;
}

void Length::describe_prices(Structure& structure) const {
  std::vector<Structure::Level> own(structure.levels.size());
  const auto note = [&](int level, double smallest, double largest) {
    own[level].smallest_price = std::min(own[level].smallest_price, smallest);
    own[level].largest_price = std::max(own[level].largest_price, largest);
  };
  for (const Route& measure : measures_) {
    if (measure.opening > 0) {
      structure.route_fees = true;
      note(measure.opening_level, measure.opening, measure.opening);
    }
    if (!measure.legs || measure.weight == 0) continue;
    const auto [shortest, longest] = sample_legs(measure.legs);
    note(measure.weight_level, measure.weight * shortest, measure.weight * longest);
    structure.levels[measure.weight_level].more_than_fees = true;
  }
  for (std::size_t level = 0; level < own.size(); ++level)
    structure.levels[level].add_prices(own[level].smallest_price, own[level].largest_price);
}

void Length::describe(Structure& structure) const {
  describe_prices(structure);
  const Route* measured = first_priced();
  if (measured == nullptr) return;
  structure.priced = true;
  const int visits = measured->legs.nodes() - 2 * static_cast<int>(measures_.size());
  const int start = visits + 2 * static_cast<int>(measured - measures_.data());
  std::vector<double> far_first(visits);
  for (int visit = 0; visit < visits; ++visit) far_first[visit] = measured->legs(start, visit);
  if (!structure.legs) {
    structure.legs = measured->legs;
    structure.leg_weight = measured->weight;
    structure.leg_level = measured->weight_level;
  }
  structure.urgencies.push_back(far_first);
  for (double& urgency : far_first) urgency = -urgency;
  structure.urgencies.push_back(far_first);
}

void Length::add_remoteness(int visit, std::span<const int> others, std::span<double> remoteness) const {
  const Route* measured = first_priced();
  if (measured == nullptr) return;
  const Matrix& legs = measured->legs;
  if (!legs.stored() && legs.plane() == nullptr) {
    // A formula is several times quicker for many legs at once.
    const auto [into, out_of] = legs.measure(visit, visit, others);
    for (std::size_t index = 0; index < others.size(); ++index)
      remoteness[index] += std::min(into[index], out_of[index]);
    return;
  }
  for (std::size_t index = 0; index < others.size(); ++index) {
    const double out = legs(visit, others[index]);
    remoteness[index] += legs.symmetric() ? out : std::min(out, legs(others[index], visit));
  }
}

}  // namespace seqcp
