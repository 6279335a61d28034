#include "propagators/scheduling/longest_paths.hpp"

#include <algorithm>
#include <cstdint>

namespace seqcp {

namespace {

/// Where there is no cycle, each link comes after all that lead to its first task.
std::vector<Project::Link> in_sweep_order(const Project& project) {
  std::vector<std::vector<Project::Link>> leaving(project.size());
  std::vector<int> waiting(project.size());
  for (const Project::Link& link : project.links) {
    leaving[link.from].push_back(link);
    waiting[link.to] += link.gap >= 0 ? 1 : 0;
  }
  std::vector<Project::Link> links;
  for (int left = project.size(); left > 0; --left) {
    const auto next = std::ranges::min_element(waiting);
    for (const Project::Link& link : leaving[next - waiting.begin()]) {
      links.push_back(link);
      waiting[link.to] -= link.gap >= 0 ? 1 : 0;
    }
    *next = std::numeric_limits<int>::max();
  }
  return links;
}

}  // namespace

std::optional<LongestPaths> LongestPaths::of(const Project& project) {
  constexpr std::int64_t unreached = std::numeric_limits<std::int64_t>::min();
  // Shortening a path to this is safe, and sums of three lengths stay within an int.
  constexpr std::int64_t longest = 1 << 29;
  const std::vector<Project::Link> links = in_sweep_order(project);
  LongestPaths paths;
  paths.size_ = project.size();
  std::vector<std::int64_t> lengths(project.size());
  for (int source = 0; source < project.size(); ++source) {
    std::ranges::fill(lengths, unreached);
    lengths[source] = 0;
    bool changed = true;
    for (int sweep = 0; changed; ++sweep) {
      if (sweep > project.size()) return std::nullopt;
      changed = false;
      for (const auto& [from, to, gap] : links) {
        if (lengths[from] == unreached || lengths[from] + gap <= lengths[to]) continue;
        lengths[to] = lengths[from] + gap;
        changed = true;
      }
    }
    for (const std::int64_t length : lengths)
      paths.lengths_.push_back(length < -longest ? none : static_cast<int>(std::min(length, longest)));
  }
  return paths;
}

}  // namespace seqcp
