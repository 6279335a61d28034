#include "propagators/routing/nesting.hpp"

#include <algorithm>
#include <numeric>
#include <stdexcept>

namespace seqcp {

Nesting::Nesting(RouteState& /*state*/, const Routes& routes, const std::vector<std::pair<int, int>>& pairs)
    : RouteConstraint(Stage::load), partners_(routes.nodes()) {
  std::iota(partners_.begin(), partners_.end(), 0);
  for (const auto& [first, last] : pairs) {
    if (partners_.at(first) != first || partners_.at(last) != last)
      throw std::invalid_argument("seqcp: a visit is in two nested pairs");
    std::swap(partners_[first], partners_[last]);
  }
}

int Nesting::partner_position(const Routes& routes, int route, int position) const {
  const int partner = partners_[routes.order(route)[position]];
  return routes.route_of(partner) == route ? routes.position(partner) : position;
}

bool Nesting::well_nested(const Routes& routes, int route) const {
  thread_local std::vector<int> scratch;
  scratch.resize(routes.size(route) + 2);
  int* due = scratch.data();
  *due = routes.size(route) + 1;
  bool crossed = false;
  // Whether a visit opens or closes is hard to predict, so this does not branch on it.
  for (int position = 1; position <= routes.size(route); ++position) {
    const int other = partner_position(routes, route, position);
    crossed |= other > *due;
    due[1] = other;
    due += (other > position ? 1 : 0) - (other < position ? 1 : 0);
  }
  return !crossed;
}

template <class Ban>
void Nesting::each_separated(const Routes& routes, int route, int gap, int step, Ban ban) const {
  int open = 0;
  bool left_enclosure = false;
  for (int position = step > 0 ? gap + 1 : gap; position >= 1 && position <= routes.size(route); position += step) {
    const int lead = (partner_position(routes, route, position) - position) * step;
    open += (lead > 0 ? 1 : 0) - (lead < 0 ? 1 : 0);
    left_enclosure = left_enclosure || open < 0;
    if (left_enclosure || open > 0) ban(step > 0 ? position : position - 1);
  }
}

template <class Ban>
void Nesting::each_separated_from_partner(const Routes& routes, int visit, Ban ban) const {
  const int partner = partners_[visit];
  each_separated(routes, routes.route_of(partner), routes.position(partner), 1, ban);
  each_separated(routes, routes.route_of(partner), routes.position(partner) - 1, -1, ban);
}

bool Nesting::filter(Domain& domain, CostBound& /*bound*/) {
  const Routes& routes = domain.routes();
  for (int route = 0; route < routes.count(); ++route) {
    if (!well_nested(routes, route)) return false;
  }
  for (const int visit : domain.undecided()) {
    const int route = routes.route_of(partners_[visit]);
    if (route == Routes::nowhere) continue;
    each_separated_from_partner(routes, visit, [&](int gap) { domain.ban(routes.order(route)[gap], visit); });
  }
  return true;
}

bool Nesting::update(Domain& domain, const Change& change) {
  return change.inserted.empty() ||
         std::ranges::all_of(change.routes, [&](int route) { return well_nested(domain.routes(), route); });
}

void Nesting::price(const Domain& domain, const Candidate& candidate, std::span<const Stretch> stretches) {
  const int route = domain.routes().route_of(partners_[candidate.visit]);
  if (route == Routes::nowhere) return;
  const auto stretch = std::ranges::find(stretches, route, &Stretch::route);
  if (stretch == stretches.end()) return;
  each_separated_from_partner(domain.routes(), candidate.visit, [&](int gap) {
    if (gap >= stretch->first && gap <= stretch->last) stretch->price[gap] = infinity;
  });
}

void Nesting::screen_pair(const Domain& domain, PairScan& scan) {
  if (partners_[scan.first] != scan.second || scan.stretch.last <= scan.gap) return;
  const Stretch& stretch = scan.stretch;
  each_separated(domain.routes(), stretch.route, scan.gap, 1, [&](int gap) {
    if (gap >= stretch.first && gap <= stretch.last) stretch.price[gap] = infinity;
  });
}

}  // namespace seqcp
