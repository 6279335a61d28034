#include "propagators/routing/conflicts.hpp"

#include <algorithm>

namespace seqcp {

namespace {

/// Positions are tripled, which leaves room for two visits in each gap.
int at_node(const Routes& routes, int node) { return 3 * routes.position(node); }
int first_in_gap(int gap) { return 3 * gap + 1; }

}  // namespace

Conflicts::Conflicts(RouteState& state, const Routes& routes, Table table)
    : RouteConstraint(Stage::pairing),
      table_(std::move(table)),
      ordered_(table_.forbidden_orders != ~std::uint64_t{0}),
      present_(state.reserve(2 * routes.count())) {
  for (const int side : {0, 1}) {
    member_of_[side].assign(routes.visits(), -1);
    for (int member = 0; member < std::ssize(table_.sides[side]); ++member) {
      for (const int visit : table_.sides[side][member]) member_of_[side][visit] = member;
    }
  }
}

template <class Visit>
bool Conflicts::all_rivals(const Routes& routes, int route, int side, int member, const Visit& visit) const {
  if (table_.routes[route] == 0) return true;
  for (const int stop : routes.stops(route)) {
    const int rival = member_of_[1 - side][stop];
    if (rival < 0) continue;
    const auto [first, last] = table_.sides[1 - side][rival];
    if (stop != first || routes.route_of(last) != route) continue;
    if (member_of_[side][first] == member || member_of_[side][last] == member) continue;
    if (table_.related && !(side == 0 ? table_.related(member, rival) : table_.related(rival, member))) continue;
    if (!visit(Span{at_node(routes, first), at_node(routes, last)})) return false;
  }
  return true;
}

bool Conflicts::holds_for(const Routes& routes, int side, int visit) const {
  const int member = member_of_[side][visit];
  const int route = routes.route_of(visit);
  if (member < 0) return true;
  const auto [first, last] = table_.sides[side][member];
  if (routes.route_of(first) != routes.route_of(last)) return true;
  const Span own{at_node(routes, first), at_node(routes, last)};
  return all_rivals(routes, route, side, member, [&](Span other) { return !forbids(side, own, other); });
}

template <class Ban>
void Conflicts::for_each_bad_gap(const Routes& routes, int side, int visit, const Stretch& stretch,
                                 const Ban& ban) const {
  const int member = member_of_[side][visit];
  if (member < 0 || table_.sides[side][member] != Member{visit, visit}) return;
  all_rivals(routes, stretch.route, side, member, [&](Span other) {
    for (int gap = stretch.first; gap <= stretch.last; ++gap) {
      if (forbids(side, {first_in_gap(gap), first_in_gap(gap)}, other)) ban(gap);
    }
    return true;
  });
}

bool Conflicts::filter(Domain& domain, CostBound& /*bound*/) {
  const Routes& routes = domain.routes();
  for (const int route : routes.used_routes()) {
    if (!std::ranges::all_of(routes.stops(route), [&](int visit) { return holds_for(routes, 0, visit); })) return false;
    const auto order = routes.order(route);
    const auto ban_gaps = [&](int side, int visit) {
      const int member = member_of_[side][visit];
      if (ordered_ || member < 0) {
        for_each_bad_gap(routes, side, visit, {route, 0, routes.size(route)},
                         [&](int gap) { domain.ban(order[gap], visit); });
      } else if (!all_rivals(routes, route, side, member, [](Span /*other*/) { return false; })) {
        for (int gap = 0; gap <= routes.size(route); ++gap) domain.ban(order[gap], visit);
      }
    };
    for (const int visit : domain.undecided()) {
      for (const int side : {0, 1}) ban_gaps(side, visit);
    }
  }
  return true;
}

bool Conflicts::update(Domain& domain, const Change& change) {
  const Routes& routes = domain.routes();
  for (const int side : {0, 1}) {
    const auto is_member = [&](int visit) { return member_of_[side][visit] >= 0; };
    for (const int route : change.loosened ? change.routes : std::span<const int>())
      domain.state().set(present_ + 2 * route + side, std::ranges::any_of(routes.stops(route), is_member) ? 1 : 0);
    for (const int visit : change.inserted) {
      if (is_member(visit)) domain.state().set(present_ + 2 * routes.route_of(visit) + side, 1);
    }
  }
  for (const int side : {0, 1}) {
    for (const int visit : change.inserted) {
      if (has_rivals(domain, routes.route_of(visit), side) && !holds_for(routes, side, visit)) return false;
    }
  }
  return true;
}

void Conflicts::narrow(const Domain& domain, const Candidate& candidate, std::span<Stretch> stretches) {
  for (const int side : {0, 1}) {
    int member = member_of_[side][candidate.visit];
    if (member < 0 && candidate.partner != Routes::nowhere) member = member_of_[side][candidate.partner];
    for (Stretch& stretch : member < 0 ? std::span<Stretch>() : stretches) {
      if (!stretch.empty() && has_rivals(domain, stretch.route, side) &&
          !all_rivals(domain.routes(), stretch.route, side, member, [](Span /*other*/) { return false; }))
        stretch.clear();
    }
  }
}

void Conflicts::price(const Domain& domain, const Candidate& candidate, std::span<const Stretch> stretches) {
  for (const int side : {0, 1}) {
    for (const Stretch& stretch : stretches) {
      if (!has_rivals(domain, stretch.route, side)) continue;
      for_each_bad_gap(domain.routes(), side, candidate.visit, stretch,
                       [&](int gap) { stretch.price[gap] = infinity; });
    }
  }
}

void Conflicts::screen_pair(const Domain& domain, PairScan& scan) {
  const Stretch& stretch = scan.stretch;
  for (const int side : {0, 1}) {
    const int member = member_of_[side][scan.first];
    if (member < 0 || member != member_of_[side][scan.second] || !has_rivals(domain, stretch.route, side)) continue;
    const bool in_order = table_.sides[side][member][0] == scan.first;
    const int first = first_in_gap(scan.gap);
    all_rivals(domain.routes(), stretch.route, side, member, [&](Span other) {
      for (int gap = stretch.first; gap <= stretch.last; ++gap) {
        const int second = first_in_gap(gap) + 1;
        stretch.price[gap] += ban_unless(!forbids(side, in_order ? Span{first, second} : Span{second, first}, other));
      }
      return true;
    });
  }
}

}  // namespace seqcp
