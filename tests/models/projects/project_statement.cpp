#include "tests/models/projects/project_statement.hpp"

#include <algorithm>

namespace seqcp::test::project {
namespace {

int finish(const Problem& problem, std::span<const int> starts, int i) {
  return starts[i] + problem.activities[i].duration;
}

/// Among the first few activities.
bool times_and_resources_hold(const Problem& problem, std::span<const int> starts) {
  const int known = static_cast<int>(starts.size());
  if (!problem.start_lags.empty() && starts[0] != 0) return false;
  for (const auto& [i, j] : problem.precedences) {
    if (i < known && j < known && finish(problem, starts, i) > starts[j]) return false;
  }
  for (const auto& [i, j, gap] : problem.start_lags) {
    if (i < known && j < known && starts[i] + gap > starts[j]) return false;
  }
  for (const int time : starts) {
    for (std::size_t k = 0; k < problem.capacities.size(); ++k) {
      int used = 0;
      for (int i = 0; i < known; ++i) {
        if (starts[i] <= time && time < finish(problem, starts, i)) used += problem.activities[i].demands[k];
      }
      if (time < 0 || used > problem.capacities[k]) return false;
    }
  }
  return true;
}

bool account_holds(const Problem& problem, std::span<const int> starts) {
  return !problem.capital || std::all_of(starts.begin(), starts.end(), [&](int time) {
    int balance = *problem.capital;
    for (int i = 0; i < problem.size(); ++i) {
      if (finish(problem, starts, i) + problem.activities[i].delay <= time) balance += problem.activities[i].gain;
      if (starts[i] <= time) balance -= problem.activities[i].cost;
    }
    return balance >= 0;
  });
}

int units_of(const Problem& problem, int i, std::size_t k) {
  return i == 0 || i == problem.size() - 1 ? problem.capacities[k] : problem.activities[i].demands[k];
}

int lag(const Problem& problem, int i, int j) { return i == 0 && j == problem.size() - 1 ? 0 : problem.travel[i][j]; }

bool precedes(const Problem& problem, int i, int j) {
  return (i != j && (i == 0 || j == problem.size() - 1)) ||
         std::count(problem.precedences.begin(), problem.precedences.end(), std::pair(i, j)) > 0;
}

bool flows_hold(const Problem& problem, std::span<const int> starts, const std::vector<Grid>& flows) {
  const int size = problem.size();
  if (flows.size() != problem.capacities.size() || starts[0] != 0) return false;
  Grid reaches(size, std::vector<int>(size));
  for (int i = 0; i < size; ++i) {
    for (int j = 0; j < size; ++j) {
      const auto carries = [&](const Grid& flow) { return flow[i][j] > 0; };
      if (!precedes(problem, i, j) && std::none_of(flows.begin(), flows.end(), carries)) continue;
      if (finish(problem, starts, i) + lag(problem, i, j) > starts[j]) return false;
      reaches[i][j] = 1;
    }
    for (std::size_t k = 0; k < flows.size(); ++k) {
      int sent = 0;
      int received = 0;
      for (int j = 0; j < size; ++j) {
        if (flows[k][i][j] < 0) return false;
        sent += flows[k][i][j];
        received += flows[k][j][i];
      }
      const int units = units_of(problem, i, k);
      if (sent != (i == size - 1 ? 0 : units) || received != (i == 0 ? 0 : units)) return false;
    }
  }
  for (int via = 0; via < size; ++via) {
    for (int i = 0; i < size; ++i) {
      for (int j = 0; j < size; ++j) reaches[i][j] |= reaches[i][via] & reaches[via][j];
      if (reaches[i][i] != 0) return false;
    }
  }
  return true;
}

/// Takes the activities in every order, and feeds each in every way from those ahead of it.
class FlowSearch {
 public:
  explicit FlowSearch(const Problem& problem)
      : problem_(problem), ends_(problem.size()), held_(problem.capacities.size(), std::vector<int>(problem.size())) {
    place(0, 0);
  }

  std::optional<int> best() const { return best_; }

 private:
  void place(int activity, int start) {
    if (best_ && start >= *best_) return;
    if (activity == problem_.size() - 1) {
      best_ = start;
      return;
    }
    ends_[activity] = start + problem_.activities[activity].duration;
    for (std::size_t k = 0; k < held_.size(); ++k) held_[k][activity] = units_of(problem_, activity, k);
    for (int next = 1; next < problem_.size(); ++next) {
      if (const std::optional<int> ready = ready_time(next)) feed(next, *ready, 0, 0, 0);
    }
    for (std::vector<int>& units : held_) units[activity] = 0;
    ends_[activity].reset();
  }

  std::optional<int> ready_time(int activity) const {
    if (ends_[activity]) return std::nullopt;
    int time = 0;
    for (int i = 0; i < problem_.size(); ++i) {
      if (!precedes(problem_, i, activity)) continue;
      if (!ends_[i]) return std::nullopt;
      time = std::max(time, *ends_[i] + lag(problem_, i, activity));
    }
    return time;
  }

  void feed(int activity, int start, std::size_t k, int giver, int taken) {
    if (k == held_.size()) return place(activity, start);
    const int lacking = units_of(problem_, activity, k) - taken;
    if (lacking == 0) return feed(activity, start, k + 1, 0, 0);
    if (giver == problem_.size()) return;
    feed(activity, start, k, giver + 1, taken);
    for (int units = 1; units <= std::min(lacking, held_[k][giver]); ++units) {
      held_[k][giver] -= units;
      feed(activity, std::max(start, *ends_[giver] + lag(problem_, giver, activity)), k, giver + 1, taken + units);
      held_[k][giver] += units;
    }
  }

  const Problem& problem_;
  std::vector<std::optional<int>> ends_;
  Grid held_;  // by resource, then activity
  std::optional<int> best_;
};

void try_starts(const Problem& problem, int horizon, const Cost& cost, std::vector<int>& starts,
                std::optional<int>& best) {
  starts.push_back(0);
  for (; starts.back() <= horizon; ++starts.back()) {
    const std::optional<int> value = cost(starts);
    if (!value || (best && *value >= *best) || !times_and_resources_hold(problem, starts)) continue;
    if (std::ssize(starts) < problem.size()) {
      try_starts(problem, horizon, cost, starts, best);
    } else if (account_holds(problem, starts)) {
      best = value;
    }
  }
  starts.pop_back();
}

}  // namespace

int latest_finish(const Problem& problem, std::span<const int> starts) {
  int latest = 0;
  for (int i = 0; i < std::ssize(starts); ++i) latest = std::max(latest, finish(problem, starts, i));
  return latest;
}

std::optional<int> makespan(const Problem& problem, std::span<const int> starts, const std::vector<Grid>& flows) {
  if (std::ssize(starts) != problem.size() || !times_and_resources_hold(problem, starts) ||
      !account_holds(problem, starts) || (!problem.travel.empty() && !flows_hold(problem, starts, flows))) {
    return std::nullopt;
  }
  return problem.start_lags.empty() && problem.travel.empty() ? latest_finish(problem, starts) : starts.back();
}

std::optional<int> least_cost(const Problem& problem, int horizon, const Cost& cost) {
  std::vector<int> starts;
  std::optional<int> best;
  try_starts(problem, horizon, cost, starts, best);
  return best;
}

std::optional<int> least_makespan(const Problem& problem) {
  if (!problem.travel.empty()) return FlowSearch(problem).best();
  // A schedule can be closed up until each activity starts within the reach of an earlier one.
  int horizon = 0;
  for (int i = 0; i < problem.size(); ++i) {
    int reach = problem.activities[i].duration + problem.activities[i].delay;
    for (const StartLag& own : problem.start_lags) reach = own.from == i ? std::max(reach, own.gap) : reach;
    horizon += reach;
  }
  return least_cost(problem, horizon, [&](std::span<const int> starts) {
    if (problem.start_lags.empty()) return latest_finish(problem, starts);
    return std::ssize(starts) == problem.size() ? starts.back() : 0;
  });
}

}  // namespace seqcp::test::project
