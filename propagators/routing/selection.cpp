#include "propagators/routing/selection.hpp"

#include <algorithm>

namespace seqcp {

namespace {

bool follow(Domain& domain, int leader, int follower) {
  if (domain.required(leader)) return domain.require(follower);
  return !domain.excluded(leader) || domain.exclude(follower);
}

bool choose_one(Domain& domain, const Alternatives& alternatives) {
  const std::vector<int>& visits = alternatives.visits;
  const auto chosen = std::ranges::find_if(visits, [&](int visit) { return domain.required(visit); });
  if (chosen != visits.end()) {
    return std::ranges::all_of(visits, [&](int visit) { return visit == *chosen || domain.exclude(visit); });
  }
  const auto is_open = [&](int visit) { return !domain.excluded(visit); };
  const auto open = std::ranges::count_if(visits, is_open);
  return !alternatives.required || open > 1 || (open == 1 && domain.require(*std::ranges::find_if(visits, is_open)));
}

}  // namespace

bool Selection::filter(Domain& domain, CostBound& /*bound*/) {
  for (const auto& [first, second] : bundles_) {
    if (!follow(domain, first, second) || !follow(domain, second, first)) return false;
  }
  return std::ranges::all_of(alternatives_, [&](const Alternatives& own) { return choose_one(domain, own); });
}

void Selection::describe(Structure& structure) const {
  structure.bundles.insert(structure.bundles.end(), bundles_.begin(), bundles_.end());
  structure.alternatives.insert(structure.alternatives.end(), alternatives_.begin(), alternatives_.end());
}

}  // namespace seqcp
