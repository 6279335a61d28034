#pragma once

#include "propagators/core/decoder.hpp"
#include "search/decode/reservoir_profile.hpp"
#include "search/decode/resource_profile.hpp"
#include "search/decode/task_network.hpp"
#include "search/decode/unit_pool.hpp"

namespace seqcp {

/// Serial schedule generation: starts each task of an order as early as those before it allow. If that breaks a maximum
/// lag to a placed task, it delays that task and resumes there.
class SerialGenerator {
 public:
  static constexpr int unplaced = -(1 << 30);

  struct Options {
    std::span<const int> releases;  // by task, or empty: no start is earlier
    int most_makespan = 1 << 30;
    double most_violation = infinity;
    bool eager = false;  // of the next few tasks, the one that can start first goes first
    SideRules* side_rules = nullptr;
    std::optional<int> mirror;  // in a mirrored schedule, the real start is this minus the task's end
  };

  /// The project's links must be able to hold.
  explicit SerialGenerator(const Project& project);

  const TaskNetwork& network() const { return network_; }
  /// Returns false once the makespan or the violation exceeds its limit in `options`.
  bool run(std::span<const int> order, const Options& options);

  std::span<const int> starts() const { return starts_; }
  int makespan() const { return makespan_; }
  /// In units of time. Of the missed deadlines only the worst counts, since a mirrored schedule shows that one too.
  double violation() const;
  bool feasible_without_deadlines() const { return violation_ == 0; }
  /// The tasks that break a rule.
  std::span<const int> offenders() const { return offenders_; }
  const UnitPool& pool(int transport) const { return pools_[transport]; }

 private:
  void clear(std::span<const int> order, const Options& options);
  template <class Resources>
  bool place_all(Resources& resources, const Options& options);
  int earliest_start(int task) const;
  void advance_earliest(std::size_t index);
  template <class Resources>
  int fit_further_needs(Resources& resources, int task, int time, const Options& options);
  template <class Resources>
  std::optional<int> fit_reservoirs(Resources& resources, int task, int time);
  void add_further_needs(int task, int time, const Options& options);
  double side_miss(int task, int time, const Options& options) const;
  int lateness(int task, int time) const;
  template <class Resources>
  bool delay_others(Resources& resources, std::size_t& index, int time, const Options& options);
  void add_violation(int task, double violation);

  TaskNetwork network_;
  std::optional<DenseProfile> dense_;  // used until it overflows
  StepProfile steps_;
  std::vector<ReservoirProfile> reservoirs_;
  std::vector<UnitPool> pools_;
  std::vector<int> durations_;
  std::vector<int> earliest_;
  std::vector<char> needs_more_;  // by task: it has a reservoir or a transport
  double typical_duration_ = 1;
  std::vector<int> order_;
  std::vector<int> releases_;
  std::vector<int> starts_;
  std::vector<int> offenders_;
  int makespan_ = 0;
  double violation_ = 0;
  int overrun_ = 0;
};

}  // namespace seqcp
