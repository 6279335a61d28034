#include "propagators/routing/pairing.hpp"

#include <algorithm>

namespace seqcp {

void Pairing::tie(int first, int second, int route) {
  links_[first].push_back({second, Role::companion, route});
  links_[second].push_back({first, Role::companion, route});
}

void Pairing::order(int first, int second, int route) {
  links_[first].push_back({second, Role::behind, route});
  links_[second].push_back({first, Role::ahead, route});
}

bool Pairing::filter(Domain& domain, CostBound& /*bound*/) {
  for (int visit = 0; visit < domain.routes().visits(); ++visit) {
    for (const Link& link : links_[visit]) {
      if (!(link.role == Role::companion ? follow_companion(domain, visit, link) : keep_order(domain, visit, link))) {
        return false;
      }
    }
  }
  return true;
}

/// The other visit goes where this one is, and nowhere that this one cannot go.
bool Pairing::follow_companion(Domain& domain, int visit, const Link& link) {
  const Routes& routes = domain.routes();
  if (routes.placed(visit) && link.covers(routes.route_of(visit))) {
    if (routes.placed(link.other)) return routes.route_of(link.other) == routes.route_of(visit);
    return domain.only_on(routes.route_of(visit), link.other) && domain.require(link.other);
  }
  for (int route = 0; route < routes.count(); ++route) {
    if (link.covers(route) && !domain.can_visit(route, visit) && !domain.not_on(route, link.other)) return false;
  }
  return link.route != every_route || !domain.required(visit) || domain.require(link.other);
}

/// The other visit stays on its own side of this one.
bool Pairing::keep_order(Domain& domain, int visit, const Link& link) {
  const Routes& routes = domain.routes();
  if (!routes.placed(visit) || !link.covers(routes.route_of(visit))) return true;
  if (link.other == visit) return false;
  const int route = routes.route_of(visit);
  return link.role == Role::behind ? domain.not_between(routes.start(route), link.other, visit)
                                   : domain.not_between(visit, link.other, routes.end(route));
}

bool Pairing::update(Domain& domain, const Change& change) {
  const Routes& routes = domain.routes();
  for (const int visit : change.inserted) {
    const int route = routes.route_of(visit);
    for (const Link& link : links_[visit]) {
      const int other_route = routes.route_of(link.other);
      if (other_route == Routes::nowhere) continue;
      if (link.role == Role::companion) {
        if (other_route != route && (link.covers(route) || link.covers(other_route))) return false;
      } else if (other_route == route && link.covers(route)) {
        const int lead = routes.position(link.other) - routes.position(visit);
        if (link.role == Role::behind ? lead <= 0 : lead >= 0) return false;
      }
    }
  }
  return true;
}

void Pairing::narrow(const Domain& domain, const Candidate& candidate, std::span<Stretch> stretches) {
  const Routes& routes = domain.routes();
  for (const Link& link : links_[candidate.visit]) {
    const int other_route = routes.route_of(link.other);
    if (other_route == Routes::nowhere || !link.covers(other_route)) continue;
    for (Stretch& stretch : stretches) {
      if (stretch.route != other_route) {
        if (link.role == Role::companion) stretch.clear();
      } else if (link.role == Role::ahead) {
        stretch.first = std::max(stretch.first, routes.position(link.other));
      } else if (link.role == Role::behind) {
        stretch.last = std::min(stretch.last, routes.position(link.other) - 1);
      }
    }
  }
}

void Pairing::describe(Structure& structure) const {
  for (int visit = 0; visit < std::ssize(links_); ++visit) {
    for (const Link& link : links_[visit]) {
      if (link.role == Role::companion && visit < link.other) structure.together.emplace_back(visit, link.other);
      if (link.role == Role::behind) structure.before.emplace_back(visit, link.other);
    }
  }
}

}  // namespace seqcp
