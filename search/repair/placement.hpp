#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "vars/domain.hpp"

namespace seqcp {

struct Placement {
  int after;
  int visit;
};

/// The insertions that would put those of the visits that are placed back where they are.
inline std::vector<Placement> placements_of(const Routes& routes, std::span<const int> visits) {
  std::vector<Placement> placements;
  placements.reserve(visits.size());
  for (const int visit : visits) {
    if (routes.placed(visit)) placements.push_back({routes.previous(visit), visit});
  }
  std::ranges::sort(placements, {}, [&](const Placement& placement) { return routes.position(placement.visit); });
  return placements;
}

/// Skips the visits that are placed already.
inline bool repeat(std::span<const Placement> placements, Domain& domain) {
  return std::ranges::all_of(placements, [&](const Placement& placement) {
    return domain.routes().placed(placement.visit) || domain.insert(placement.after, placement.visit);
  });
}

}  // namespace seqcp
