#include "propagators/routing/assignment.hpp"

#include <algorithm>

namespace seqcp {

double Assignment::Choices::prize() const {
  return std::max(0.0, while_left_out() - (on_route.empty() ? 0 : std::ranges::min(on_route)));
}

Assignment::Assignment(RouteState& state, std::vector<Choices> visits, int level)
    : RouteConstraint(Stage::pairing),
      visits_(std::move(visits)),
      level_(level),
      costs_(state.reserve(static_cast<int>(visits_.size()))) {
  const auto is_cost = [](double cost) { return cost != 0 && cost != infinity; };
  for (const Choices& choices : visits_) {
    prizes_.push_back(choices.prize());
    const bool by_route = std::ranges::any_of(choices.on_route, is_cost);
    bans_routes_ = bans_routes_ || std::ranges::count(choices.on_route, infinity) > 0;
    prices_routes_ = prices_routes_ || by_route || choices.left_out < 0;
    has_cost_ = has_cost_ || by_route || is_cost(choices.left_out);
  }
}

double Assignment::cheapest(const Domain& domain, int visit) const {
  const Choices& choices = visits_[visit];
  double least = domain.required(visit) ? infinity : choices.left_out;
  for (int route = 0; route < domain.routes().count(); ++route) {
    if (choices.on(route) < least && domain.can_visit(route, visit)) least = choices.on(route);
  }
  return least;
}

bool Assignment::filter(Domain& domain, CostBound& bound) {
  for (int visit = 0; visit < std::ssize(visits_); ++visit) {
    const Choices& choices = visits_[visit];
    if (choices.left_out == infinity && !domain.require(visit)) return false;
    for (int route = 0; route < std::ssize(choices.on_route); ++route) {
      if (choices.on_route[route] == infinity && !domain.not_on(route, visit)) return false;
    }
    if (has_cost_) bound.floor += cheapest(domain, visit);
  }
  return bound.floor < infinity;
}

bool Assignment::update(Domain& domain, const Change& change) {
  if (!bans_routes_ && !has_cost_) return true;
  RouteState& state = domain.state();
  const auto recost = [&](int visit) {
    const int route = domain.routes().route_of(visit);
    const double cost = route == Routes::nowhere ? visits_[visit].while_left_out() : visits_[visit].on(route);
    if (cost == infinity) return false;
    if (change.everything) state.set(costs_ + visit, 0);
    if (cost != state[costs_ + visit]) set_cost(state, level_, costs_ + visit, cost);
    return true;
  };
  if (!change.everything)
    return std::ranges::all_of(change.inserted, recost) && std::ranges::all_of(change.removed, recost);
  for (int visit = 0; visit < std::ssize(visits_); ++visit) {
    if (!recost(visit)) return false;
  }
  return true;
}

void Assignment::narrow(const Domain& /*domain*/, const Candidate& candidate, std::span<Stretch> stretches) {
  const Choices& choices = visits_[candidate.visit];
  if (choices.on_route.empty()) return;
  for (Stretch& stretch : stretches) {
    if (choices.on_route[stretch.route] == infinity) stretch.clear();
  }
}

/// The leading visit carries the price of both, as it does not depend on the gap.
void Assignment::price(const Domain& domain, const Candidate& candidate, std::span<const Stretch> stretches) {
  if (!candidate.leads) return;
  const double weight = domain.state()[address::price_weight_at(level_)];
  for (const Stretch& stretch : stretches) {
    double extra = 0;
    for (const int visit : {candidate.visit, candidate.partner}) {
      if (visit != Routes::nowhere)
        extra += visits_[visit].on(stretch.route) - visits_[visit].while_left_out() + prizes_[visit];
    }
    if (extra == 0) continue;
    for (int gap = stretch.first; gap <= stretch.last; ++gap) stretch.price[gap] += weight * extra;
  }
}

void Assignment::price_block(const Domain& domain, std::span<const int> block, std::span<const Stretch> stretches) {
  if (!prices_routes_) return;
  for (const int visit : block) price(domain, {visit}, stretches);
}

void Assignment::describe(Structure& structure) const {
  Structure::Level& level = structure.levels[level_];
  level.more_than_fees = level.more_than_fees || has_cost_;
  double smallest = infinity;
  double largest = 0;
  for (int visit = 0; visit < std::ssize(visits_); ++visit) {
    const Choices& choices = visits_[visit];
    if (choices.left_out == infinity) structure.wanted.push_back(visit);
    if (prizes_[visit] > 0) structure.prizes.push_back({visit, level_, prizes_[visit]});
    const double least = choices.while_left_out() - prizes_[visit];
    level.least_cost += least;
    for (int route = 0; prices_routes_ && route < std::max<int>(1, std::ssize(choices.on_route)); ++route) {
      const double price = choices.on(route) - least;
      if (price <= cost_epsilon || price == infinity) continue;
      smallest = std::min(smallest, price);
      largest = std::max(largest, price);
    }
  }
  level.add_prices(smallest, largest);
}

}  // namespace seqcp
