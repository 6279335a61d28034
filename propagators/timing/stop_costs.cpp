#include "propagators/timing/stop_costs.hpp"

#include <algorithm>

namespace seqcp {

bool StopCosts::takes(const Timetable::Cost& cost, int visits, int nodes) {
  const auto [low, high] = std::minmax(cost.lag.from, cost.lag.to);
  if (high >= nodes || cost.weight < 0 || !std::isfinite(cost.lag.gap)) return false;
  if (low == Timetable::origin) return high != Timetable::origin;
  return cost.linear && low >= visits && (low - visits) % 2 == 0 && cost.lag.from == low + 1;
}

StopCosts::StopCosts(const Timetable& table, int visits, std::span<const double> factors)
    : entries_(table.service.size()) {
  const int nodes = static_cast<int>(entries_.size());
  std::vector<std::vector<Kink>> early(nodes);
  std::vector<std::vector<Kink>> late(nodes);
  for (const Timetable::Cost& cost : table.costs) {
    const double weight = cost.weight * factors[cost.level];
    if (!takes(cost, visits, nodes) || weight == 0) continue;
    const auto [from, to, gap] = cost.lag;
    if (cost.linear) {
      entries_[std::max(from, to)].constant += weight * gap;
      if (from != Timetable::origin) entries_[from].slope += weight;
      if (to != Timetable::origin) entries_[to].slope -= weight;
    } else if (from == Timetable::origin) {
      if (gap > table.windows[to].low) early[to].push_back({gap, weight});
    } else if (-gap < table.windows[from].high) {
      late[from].push_back({-gap, weight});
    }
  }
  const auto append = [&](const std::vector<Kink>& kinks) {
    kinks_.insert(kinks_.end(), kinks.begin(), kinks.end());
    return static_cast<int>(kinks_.size());
  };
  for (int node = 0; node < nodes; ++node) {
    Entry& entry = entries_[node];
    entry.first_early = static_cast<int>(kinks_.size());
    entry.first_late = append(early[node]);
    entry.end = append(late[node]);
    for (const Kink& kink : early[node]) entry.calm.low = std::max(entry.calm.low, kink.at);
    for (const Kink& kink : late[node]) entry.calm.high = std::min(entry.calm.high, kink.at);
    if (entry.slope != 0) entry.calm = {infinity, -infinity};
  }
}

}  // namespace seqcp
