#include "search/decode/keep_orders.hpp"

namespace seqcp {

void keep_orders(std::vector<int>& sequence, int visits, std::span<const std::pair<int, int>> orders) {
  if (orders.empty()) return;
  std::vector<std::vector<int>> leaders(visits);
  for (const auto& [first, second] : orders) leaders[second].push_back(first);
  std::vector<bool> waiting(visits);
  for (const int visit : sequence) waiting[visit] = true;
  std::vector<int> ordered;
  std::vector<int> path;
  for (const int visit : sequence) {
    if (waiting[visit]) path.push_back(visit);
    while (!path.empty()) {
      waiting[path.back()] = false;
      std::vector<int>& ahead = leaders[path.back()];
      while (!ahead.empty() && !waiting[ahead.back()]) ahead.pop_back();
      if (ahead.empty()) {
        ordered.push_back(path.back());
        path.pop_back();
      } else {
        path.push_back(ahead.back());
      }
    }
  }
  sequence = std::move(ordered);
}

}  // namespace seqcp
