#include "tests/support/routing.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>

namespace seqcp::test {

std::vector<int> Routing::order(int route) const {
  std::vector<int> nodes{shape.start(route)};
  nodes.insert(nodes.end(), stops[route].begin(), stops[route].end());
  nodes.push_back(shape.end(route));
  return nodes;
}

std::vector<std::pair<int, int>> Routing::legs(int route) const {
  if (stops[route].empty()) return {};
  const std::vector<int> nodes = order(route);
  std::vector<std::pair<int, int>> pairs;
  for (std::size_t index = 1; index < nodes.size(); ++index) pairs.emplace_back(nodes[index - 1], nodes[index]);
  return pairs;
}

int Routing::route_of(int node) const {
  if (node >= shape.visits) return (node - shape.visits) / 2;
  for (int route = 0; route < shape.routes; ++route) {
    for (const int stop : stops[route]) {
      if (stop == node) return route;
    }
  }
  return -1;
}

int Routing::position(int node) const {
  const int route = route_of(node);
  if (route < 0) return -1;
  if (node == shape.start(route)) return 0;
  return 1 + static_cast<int>(std::find(stops[route].begin(), stops[route].end(), node) - stops[route].begin());
}

bool Routing::served(int node) const { return route_of(node) >= 0 && !stops[route_of(node)].empty(); }

bool Routing::ahead(int first, int second) const {
  return route_of(first) == route_of(second) && position(first) < position(second);
}

std::string Routing::text() const { return fmt::format("{}", stops); }

const std::vector<Routing>& all_routings(Shape shape) {
  static std::map<Shape, std::vector<Routing>> known;
  std::vector<Routing>& routings = known[shape];
  if (!routings.empty()) return routings;
  routings.push_back({shape, std::vector<std::vector<int>>(shape.routes)});
  for (int visit = 0; visit < shape.visits; ++visit) {
    for (const Routing& without : std::vector(routings)) {
      for (int route = 0; route < shape.routes; ++route) {
        for (int gap = 0; gap <= std::ssize(without.stops[route]); ++gap) {
          std::vector<int>& stops = routings.emplace_back(without).stops[route];
          stops.insert(stops.begin() + gap, visit);
        }
      }
    }
  }
  return routings;
}

Routing routing_of(const Routes& routes) {
  Routing routing{{routes.visits(), routes.count()}, {}};
  for (int route = 0; route < routes.count(); ++route) {
    routing.stops.emplace_back(routes.stops(route).begin(), routes.stops(route).end());
  }
  return routing;
}

bool contains(const Domain& domain, const Routing& routing) {
  const Routes& routes = domain.routes();
  for (int visit = 0; visit < routes.visits(); ++visit) {
    if (routing.served(visit) ? domain.excluded(visit) : domain.required(visit)) return false;
  }
  for (int route = 0; route < routes.count(); ++route) {
    int after = routes.start(route);
    for (const int visit : routing.stops[route]) {
      if (visit == routes.next(after)) {
        after = visit;
      } else if (!domain.can_insert(after, visit)) {
        return false;
      }
    }
  }
  return true;
}

}  // namespace seqcp::test
