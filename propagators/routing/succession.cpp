#include "propagators/routing/succession.hpp"

#include <algorithm>

namespace seqcp {

namespace {

constexpr int nobody = Routes::nowhere;

}  // namespace

/// A forbidden leg is tolerated only while some visit can still be inserted into it.
bool Succession::filter(Domain& domain, CostBound& /*bound*/) {
  const Routes& routes = domain.routes();
  for (int route = 0; route < routes.count(); ++route) {
    if (table_.routes[route] == 0 || !routes.used(route)) continue;
    const auto order = routes.order(route);
    for (int gap = 0; gap <= routes.size(route); ++gap) {
      if (!allowed(order[gap], order[gap + 1]) && !can_bridge(domain, order[gap], order[gap + 1])) return false;
    }
  }
  return true;
}

bool Succession::can_bridge(const Domain& domain, int from, int to) const {
  bool leaves = false;
  bool arrives = false;
  for (const int visit : domain.undecided()) {
    if (domain.banned(from, visit)) continue;
    leaves = leaves || allowed(from, visit);
    arrives = arrives || allowed(visit, to);
  }
  return leaves && arrives;
}

bool Succession::update(Domain& domain, const Change& /*change*/) {
  const Routes& routes = domain.routes();
  return std::ranges::all_of(domain.rewired(), [&](int node) {
    return !routes.served(node) || table_.routes[routes.route_of(node)] == 0 || allowed(node, routes.next(node));
  });
}

void Succession::ban_misfits(const Domain& domain, int first, int last, const Stretch& stretch) const {
  if (table_.routes[stretch.route] == 0) return;
  const auto order = domain.routes().order(stretch.route);
  for (int gap = stretch.first; first != nobody && gap <= stretch.last; ++gap) {
    stretch.price[gap] += ban_unless(allowed(order[gap], first));
  }
  for (int gap = stretch.first; last != nobody && gap <= stretch.last; ++gap) {
    stretch.price[gap] += ban_unless(allowed(last, order[gap + 1]));
  }
}

/// The side of a visit that faces its partner is not screened, as the partner may be inserted there.
void Succession::price(const Domain& domain, const Candidate& candidate, std::span<const Stretch> stretches) {
  const bool alone = candidate.partner == nobody;
  for (const Stretch& stretch : stretches) {
    ban_misfits(domain, alone || candidate.leads ? candidate.visit : nobody,
                alone || !candidate.leads ? candidate.visit : nobody, stretch);
  }
}

void Succession::screen_pair(const Domain& domain, PairScan& scan) {
  Stretch& stretch = scan.stretch;
  if (table_.routes[stretch.route] == 0) return;
  if (stretch.first == scan.gap) stretch.price[scan.gap] += ban_unless(allowed(scan.first, scan.second));
  if (!allowed(scan.first, scan.next)) stretch.last = std::min(stretch.last, scan.gap);
  ban_misfits(domain, scan.second, nobody,
              {stretch.route, std::max(stretch.first, scan.gap + 1), stretch.last, stretch.price});
}

void Succession::price_block(const Domain& domain, std::span<const int> block, std::span<const Stretch> stretches) {
  const bool holds_within =
      std::ranges::adjacent_find(block, [&](int from, int to) { return !allowed(from, to); }) == block.end();
  for (const Stretch& stretch : stretches) {
    if (holds_within) {
      ban_misfits(domain, block.front(), block.back(), stretch);
    } else if (table_.routes[stretch.route] != 0) {
      std::fill(stretch.price + stretch.first, stretch.price + stretch.last + 1, infinity);
    }
  }
}

}  // namespace seqcp
