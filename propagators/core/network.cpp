#include "propagators/core/network.hpp"

#include <algorithm>
#include <numeric>

#include "propagators/core/route_editor.hpp"

namespace seqcp {

Network::Network(RouteState& state) {
  state.reserve(address::cost);
  reserve_levels(state, 1);
  state.set(address::limit, infinity);
}

void Network::add(RouteState& state, std::shared_ptr<RouteConstraint> constraint) {
  const auto place = std::find_if(members_.begin(), members_.end(), [&](const Member& member) {
    return member.constraint->stage() > constraint->stage();
  });
  const auto* role = dynamic_cast<const RouteFilter*>(constraint.get());
  const int floor_address = role != nullptr ? state.reserve(1, role->has_cost() ? -infinity : 0) : 0;
  members_.insert(place, {std::move(constraint), floor_address});
  list_roles();
}

void Network::remove(const RouteConstraint* constraint) {
  std::erase_if(members_, [&](const Member& member) { return member.constraint.get() == constraint; });
  list_roles();
}

void Network::list_roles() {
  filters_.clear();
  repairers_.clear();
  editor_ = nullptr;
  for (auto* list : {&trackers_, &narrowing_, &pricing_, &pairing_}) list->clear();
  for (const auto& [constraint, floor_address] : members_) {
    if (auto* role = dynamic_cast<RouteFilter*>(constraint.get()))
      filters_.push_back({role, constraint->label, floor_address});
    if (auto* role = dynamic_cast<RouteRepairer*>(constraint.get())) repairers_.push_back(role);
    if (auto* role = dynamic_cast<RouteEditor*>(constraint.get())) editor_ = role;
    if (auto* role = dynamic_cast<RouteTracker*>(constraint.get())) {
      trackers_.push_back({role, constraint->label});
      if (role->screens().narrow) narrowing_.push_back(trackers_.back());
      if (role->screens().price) pricing_.push_back(trackers_.back());
      if (role->screens().pair) pairing_.push_back(trackers_.back());
    }
  }
}

double Network::floors_without(const RouteState& state, const RouteFilter* left_out) const {
  double total = 0;
  for (const auto& entry : filters_) total += entry.role == left_out ? 0 : state[entry.floor_address];
  return total;
}

bool Network::filter(Domain& domain) const {
  RouteState& state = domain.state();
  for (int round = 0;; ++round) {
    const std::uint64_t revision = domain.revision();
    for (const auto& entry : filters_) {
      CostBound bound{.round = round};
      if (state[address::limit] < infinity) bound.room = state[address::limit] - floors_without(state, entry.role);
      if (!entry.enter().filter(domain, bound) || bound.floor > bound.room) return leave(false);
      if (!domain.settle()) return leave(false);
      state.set(entry.floor_address, bound.floor);
    }
    if (domain.revision() == revision) break;
  }
  state.set(address::cost, floors_without(state, nullptr));
  state.forget_trail();
  return leave(true);
}

bool Network::start(Domain& domain) const {
  std::vector<int> routes(domain.routes().count());
  std::iota(routes.begin(), routes.end(), 0);
  std::vector<int> placed;
  for (const int route : routes) std::ranges::copy(domain.routes().stops(route), std::back_inserter(placed));
  RouteState& state = domain.state();
  for (const int total : {address::broken, address::penalty, address::firm_penalty}) state.set(total, 0);
  for (int level = 0; level < count_levels(state); ++level) {
    state.set(address::cost_at(level), 0);
    state.set(address::rounding_at(level), 0);
  }
  domain.rewire_all();
  return update(domain, {placed, {}, routes, true, true, state.mark()});
}

bool Network::update_fresh(Domain& domain) const {
  if (domain.fresh().empty()) return true;
  if (const int route = domain.routes().route_of(domain.fresh().front());
      domain.fresh().size() <= 2 && domain.routes().route_of(domain.fresh().back()) == route) {
    return update(domain, {domain.fresh(), {}, {&route, 1}, false, false, domain.state().mark()});
  }
  thread_local std::vector<int> scratch;
  std::vector<int>& routes = scratch;
  routes.clear();
  for (const int visit : domain.fresh()) {
    const int route = domain.routes().route_of(visit);
    if (std::find(routes.begin(), routes.end(), route) == routes.end()) routes.push_back(route);
  }
  return update(domain, {domain.fresh(), {}, routes, false, false, domain.state().mark()});
}

std::span<Stretch> Network::narrow(const Domain& domain, const Candidate& candidate,
                                   std::span<Stretch> stretches) const {
  for (const auto& tracker : narrowing_) tracker.enter().narrow(domain, candidate, stretches);
  leave(true);
  std::size_t left = 0;
  for (const Stretch& stretch : stretches) {
    const auto [route, first, last, price] = stretch;
    stretches[left] = {route, first, last, price};
    left += first <= last ? 1 : 0;
  }
  return stretches.first(left);
}

void Network::propose(const Domain& domain, std::span<const int> visits, std::vector<Proposal>& proposals) const {
  thread_local std::vector<Adjustment> adjustments;
  for (RouteRepairer* repairer : repairers_) {
    adjustments.clear();
    repairer->propose(domain, visits, adjustments);
    for (const Adjustment& adjustment : adjustments) proposals.push_back({repairer, adjustment});
  }
}

bool Network::adjust(Domain& domain, const Proposal& proposal) const {
  thread_local std::vector<int> routes;
  routes.clear();
  Change change;
  change.state_mark = domain.state().mark();
  if (!proposal.constraint->adjust(domain, proposal.adjustment, routes, change.loosened)) return false;
  change.routes = routes;
  return update(domain, change);
}

void Network::escalate(Domain& domain, std::vector<int>& culprits) const {
  for (RouteRepairer* repairer : repairers_) repairer->escalate(domain, culprits);
}

Structure Network::structure(const RouteState& state) const {
  Structure structure;
  structure.levels.resize(count_levels(state));
  for (const Member& member : members_) member.constraint->describe(structure);
  return structure;
}

void Network::add_remoteness(int visit, std::span<const int> others, std::span<double> remoteness) const {
  for (const Member& member : members_) member.constraint->add_remoteness(visit, others, remoteness);
}

}  // namespace seqcp
