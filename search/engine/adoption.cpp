#include "search/engine/adoption.hpp"

#include <algorithm>

namespace seqcp {
namespace {

/// Places all the chosen requests, or none.
bool adopt_requests(MoveSpace& space, const Requests& requests, const std::vector<std::vector<int>>& routes,
                    const std::function<bool(int request)>& chosen) {
  Domain& domain = space.domain();
  const Domain::Mark mark = domain.mark();
  bool holds = true;
  for (int route = 0; route < std::ssize(routes); ++route) {
    int after = domain.routes().start(route);
    for (const int visit : routes[route]) {
      if (domain.undecided(visit) && chosen(requests.of(visit))) holds = holds && domain.insert(after, visit);
      if (domain.routes().route_of(visit) == route) after = visit;
    }
  }
  holds = holds && space.network().update_fresh(domain) && space.begin();
  if (!holds) domain.undo(mark);
  domain.keep();
  return holds;
}

}  // namespace

void adopt_routes(MoveSpace& space, const Requests& requests, const std::vector<std::vector<int>>& routes) {
  std::vector<bool> listed(space.domain().routes().visits());
  std::vector<std::size_t> listed_count(requests.size());
  for (const std::vector<int>& route : routes) {
    for (const int visit : route) {
      listed[visit] = true;
      ++listed_count[requests.of(visit)];
    }
  }
  // All of one option, and nothing of the others.
  const auto is_listed = [&](int request) {
    return std::ranges::any_of(requests[request].options, [&](const Request::Option& option) {
      std::size_t size = 0;
      for (const Request::Trip& trip : option) {
        if (!std::ranges::all_of(trip, [&](int visit) { return listed[visit]; })) return false;
        size += trip.size();
      }
      return size == listed_count[request];
    });
  };
  if (adopt_requests(space, requests, routes, is_listed)) return;
  for (const std::vector<int>& route : routes) {
    for (const int visit : route) {
      const int own = requests.of(visit);
      if (is_listed(own) && space.domain().undecided(visit))
        adopt_requests(space, requests, routes, [&](int request) { return request == own; });
    }
  }
}

}  // namespace seqcp
