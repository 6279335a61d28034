#include "search/decode/task_network.hpp"

#include <algorithm>

#include "propagators/core/tuning.hpp"

namespace seqcp {

TaskNetwork::TaskNetwork(const Project& project, const LongestPaths& paths)
    : waits_(project.size()), limits_(project.size()) {
  for (int task = 0; task < project.size(); ++task) {
    Task& own = tasks_.emplace_back(Task{project.tasks[task].earliest, project.tasks[task].latest, no_tail, 0});
    for (int other = 0; other < project.size(); ++other) {
      const Project::Task& theirs = project.tasks[other];
      relations_.push_back(static_cast<signed char>(paths.leads(other, task) ? -1 : paths.leads(task, other) ? 1 : 0));
      if (paths(other, task) != LongestPaths::none)
        own.earliest = std::max(own.earliest, theirs.earliest + paths(other, task));
      if (paths(task, other) == LongestPaths::none) continue;
      own.latest = std::min(own.latest, theirs.latest - paths(task, other));
      if (theirs.tail) own.tail = std::max(own.tail, paths(task, other) + *theirs.tail);
    }
  }
  rank_ties(paths);
  const auto is_forward = [&](const Project::Link& link) { return leads(link.from, link.to); };
  if (project.size() <= tuning::schedule::most_tasks_for_implied_arcs &&
      !std::ranges::all_of(project.links, is_forward)) {
    add_implied_arcs(paths);
    return;
  }
  for (const auto& [from, to, gap] : project.links) {
    if (!leads(to, from)) waits_[to].push_back({from, gap});
    if (!leads(from, to)) limits_[from].push_back({to, gap});
  }
}

void TaskNetwork::rank_ties(const LongestPaths& paths) {
  std::vector<std::pair<std::ptrdiff_t, int>> by_leaders;
  by_leaders.reserve(tasks_.size());
  for (int task = 0; task < std::ssize(tasks_); ++task)
    by_leaders.emplace_back(std::count(relations(task), relations(task) + tasks_.size(), -1), task);
  std::ranges::sort(by_leaders);
  for (const auto& [leaders, task] : by_leaders) {
    for (int other = 0; other < std::ssize(tasks_); ++other) {
      if (leads(other, task) && paths(other, task) == 0)
        tasks_[task].depth = std::max(tasks_[task].depth, tasks_[other].depth + 1);
    }
  }
}

/// A task must leave room for those between it and a placed one, even if they are not placed yet.
void TaskNetwork::add_implied_arcs(const LongestPaths& paths) {
  const int size = static_cast<int>(tasks_.size());
  for (int from = 0; from < size; ++from) {
    for (int to = 0; to < size; ++to) {
      const int gap = paths(from, to);
      if (from == to || gap == LongestPaths::none) continue;
      if (!leads(from, to)) limits_[from].push_back({to, gap});
      bool needed = !leads(to, from);
      for (int via = 0; needed && via < size; ++via) {
        needed = !leads(via, to) || !leads(from, via) || paths(from, via) + paths(via, to) < gap;
      }
      if (needed) waits_[to].push_back({from, gap});
    }
  }
}

}  // namespace seqcp
