#pragma once

#include <functional>
#include <optional>
#include <span>
#include <utility>
#include <vector>

/// Project scheduling as its statement has it, with nothing of seqcp in it.
namespace seqcp::test::project {

using Grid = std::vector<std::vector<int>>;

struct Activity {
  int duration = 0;
  std::vector<int> demands;
  int cost = 0;
  int gain = 0;
  int delay = 0;
};

struct StartLag {
  int from = 0;
  int to = 0;
  int gap = 0;
};

/// With `start_lags` or `travel`, the first and the last activity are dummies.
struct Problem {
  std::vector<Activity> activities;
  std::vector<int> capacities;
  std::vector<std::pair<int, int>> precedences = {};
  std::vector<StartLag> start_lags = {};
  Grid travel = {};
  std::optional<int> capital = {};

  int size() const { return static_cast<int>(activities.size()); }
};

/// Nothing if the schedule breaks a rule. `flows` is by resource, sender and receiver, and goes with `travel`.
std::optional<int> makespan(const Problem& problem, std::span<const int> starts, const std::vector<Grid>& flows = {});

/// Reads the starts of the first few activities. It never falls as more are added, and is nothing if they break a rule.
using Cost = std::function<std::optional<int>(std::span<const int> starts)>;

/// Tries all starts up to the horizon. Nothing if no schedule holds.
std::optional<int> least_cost(const Problem& problem, int horizon, const Cost& cost);
/// Tries all starts, or with `travel` all flows.
std::optional<int> least_makespan(const Problem& problem);

int latest_finish(const Problem& problem, std::span<const int> starts);

}  // namespace seqcp::test::project
