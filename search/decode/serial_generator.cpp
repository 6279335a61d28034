#include "search/decode/serial_generator.hpp"

#include <algorithm>
#include <cmath>

#include "propagators/core/tuning.hpp"

namespace seqcp {

namespace {

/// Times stay below this, so that no sum overflows.
constexpr int end_of_time = 1 << 29;

}  // namespace

SerialGenerator::SerialGenerator(const Project& project)
    : network_(project, LongestPaths::of(project).value()),
      steps_(project),
      pools_(project.transports.begin(), project.transports.end()),
      starts_(project.size(), unplaced) {
  for (const Project::Reservoir& reservoir : project.reservoirs) reservoirs_.emplace_back(reservoir, project.size());
  for (int task = 0; task < project.size(); ++task) {
    const auto concerns = [&](const auto& need) { return need.concerns(task); };
    needs_more_.push_back(std::ranges::any_of(reservoirs_, concerns) || std::ranges::any_of(pools_, concerns) ? 1 : 0);
    durations_.push_back(project.tasks[task].duration);
    earliest_.push_back(network_.task(task).earliest);
    typical_duration_ += static_cast<double>(durations_.back()) / project.size();
  }
  if (DenseProfile::suits(project)) dense_.emplace(project, std::ranges::min(earliest_));
}

double SerialGenerator::violation() const { return violation_ + tuning::schedule::overrun_weight * overrun_; }

void SerialGenerator::clear(std::span<const int> order, const Options& options) {
  order_.assign(order.begin(), order.end());
  releases_ = earliest_;
  for (std::size_t task = 0; task < options.releases.size(); ++task)
    releases_[task] = std::max(releases_[task], options.releases[task]);
  std::ranges::fill(starts_, unplaced);
  for (ReservoirProfile& reservoir : reservoirs_) reservoir.clear();
  for (UnitPool& pool : pools_) pool.clear();
  if (options.side_rules != nullptr) options.side_rules->forget_all();
  offenders_.clear();
  makespan_ = TaskNetwork::no_tail;
  violation_ = 0;
  overrun_ = 0;
}

bool SerialGenerator::run(std::span<const int> order, const Options& options) {
  clear(order, options);
  bool placed = dense_ && place_all(*dense_, options);
  if (dense_ && dense_->overflowed()) {
    dense_.reset();
    clear(order, options);
  }
  if (!dense_) placed = place_all(steps_, options);
  if (!placed) return false;
  // A shortage is measured only now, since a later task may have made up for it.
  for (const ReservoirProfile& reservoir : reservoirs_) violation_ += typical_duration_ * reservoir.shortage();
  if (violation() == 0) offenders_.clear();
  return violation() <= options.most_violation;
}

inline int SerialGenerator::earliest_start(int task) const {
  int time = releases_[task];
  for (const auto [other, gap] : network_.waits(task)) time = std::max(time, starts_[other] + gap);
  return time;
}

void SerialGenerator::advance_earliest(std::size_t index) {
  const auto first = order_.begin() + static_cast<std::ptrdiff_t>(index);
  const int last_start = index == 0 ? unplaced : starts_[order_[index - 1]];
  auto earliest = first;
  int least = end_of_time;
  for (auto task = first;
       task != order_.end() && task - first < tuning::schedule::eager_lookahead && least > last_start; ++task) {
    int time = earliest_start(*task);
    if (time >= least ||
        !std::ranges::all_of(pools_, [&](const UnitPool& pool) { return pool.ready_before(*task, least); }))
      continue;
    if (std::any_of(first, task, [&](int other) { return network_.leads(other, *task); })) continue;
    for (UnitPool& pool : pools_) time = std::max(time, pool.ready(*task).value_or(end_of_time));
    if (time < least) earliest = task;
    least = std::min(least, time);
  }
  std::rotate(first, earliest, earliest + 1);
}

template <class Resources>
bool SerialGenerator::place_all(Resources& resources, const Options& options) {
  const std::span<const int> order = order_;
  resources.clear();
  std::size_t delays_left =
      pools_.empty() ? tuning::schedule::base_delays + order.size() / tuning::schedule::tasks_per_delay : 0;
  for (std::size_t index = 0; index < order.size();) {
    if (options.eager) advance_earliest(index);
    const int task = order[index];
    int time = resources.fit(task, earliest_start(task));
    const bool needs_more =
        needs_more_[task] != 0 || (options.side_rules != nullptr && options.side_rules->concern(task));
    if (needs_more) time = fit_further_needs(resources, task, time, options);
    const TaskNetwork::Task& own = network_.task(task);
    if (time + own.tail > options.most_makespan || time > end_of_time) return false;
    if (const int late = lateness(task, time); late > 0) {
      if (time <= own.latest && delays_left > 0 && violation_ == 0 && delay_others(resources, index, time, options)) {
        --delays_left;
        continue;
      }
      add_violation(task, late);
    }
    if (time > own.latest) {
      offenders_.push_back(task);
      overrun_ = std::max(overrun_, time - own.latest);
    }
    if (!offenders_.empty() && violation() > options.most_violation) return false;
    starts_[task] = time;
    resources.add(task, time, 1);
    if (needs_more) add_further_needs(task, time, options);
    ++index;
  }
  for (const int task : order) {
    if (network_.task(task).tail != TaskNetwork::no_tail)
      makespan_ = std::max(makespan_, starts_[task] + network_.task(task).tail);
  }
  return true;
}

int SerialGenerator::lateness(int task, int time) const {
  int late = 0;
  for (const auto [other, gap] : network_.limits(task)) {
    late = starts_[other] == unplaced ? late : std::max(late, time + gap - starts_[other]);
  }
  return late;
}

template <class Resources>
bool SerialGenerator::delay_others(Resources& resources, std::size_t& index, int time, const Options& options) {
  int culprits = 0;
  for (const auto [other, gap] : network_.limits(order_[index])) {
    if (starts_[other] == unplaced || starts_[other] >= time + gap) continue;
    if (time + gap > network_.task(other).latest) return false;
    culprits += releases_[other] <= starts_[other] ? 1 : 0;
    releases_[other] = std::max(releases_[other], time + gap);
  }
  if (options.side_rules != nullptr) options.side_rules->forget(order_[index]);
  while (culprits > 0) {
    const int task = order_[--index];
    culprits -= releases_[task] > starts_[task] ? 1 : 0;
    resources.add(task, starts_[task], -1);
    for (ReservoirProfile& reservoir : reservoirs_) reservoir.add(task, starts_[task], -1);
    if (options.side_rules != nullptr) options.side_rules->forget(task);
    starts_[task] = unplaced;
  }
  return true;
}

template <class Resources>
std::optional<int> SerialGenerator::fit_reservoirs(Resources& resources, int task, int time) {
  for (int tried = unplaced; tried != time;) {
    tried = time = resources.fit(task, time);
    for (const ReservoirProfile& reservoir : reservoirs_) {
      const std::optional<int> covered = reservoir.fit(task, time);
      if (!covered) return std::nullopt;
      time = *covered;
    }
  }
  return time;
}

template <class Resources>
int SerialGenerator::fit_further_needs(Resources& resources, int task, int time, const Options& options) {
  for (UnitPool& pool : pools_) {
    const std::optional<int> ready = pool.ready(task);
    if (!ready) add_violation(task, typical_duration_);
    time = std::max(time, ready.value_or(time));
  }
  const std::optional<int> first = fit_reservoirs(resources, task, time);
  if (!first) {
    offenders_.push_back(task);
    return resources.fit(task, time);
  }
  const double last = std::min<double>(
      network_.task(task).latest,
      *first + typical_duration_ * static_cast<double>(starts_.size() + tuning::schedule::side_rule_spare_durations));
  std::optional<int> later = first;
  for (int step = 0; later && *later <= last && step < tuning::schedule::most_side_rule_steps; ++step) {
    const double miss = side_miss(task, *later, options);
    if (miss == 0) return *later;
    const double stride =
        step < tuning::schedule::side_rule_unit_steps ? 1 : std::min(std::ceil(miss), last - *later + 1.0);
    later = fit_reservoirs(resources, task, *later + static_cast<int>(stride));
  }
  // No start satisfies the side rules, so their formulas will add a penalty.
  return *first;
}

double SerialGenerator::side_miss(int task, int time, const Options& options) const {
  const int start = options.mirror ? *options.mirror - time - durations_[task] : time;
  return options.side_rules == nullptr ? 0 : options.side_rules->miss(task, {&start, 1});
}

void SerialGenerator::add_further_needs(int task, int time, const Options& options) {
  for (ReservoirProfile& reservoir : reservoirs_) reservoir.add(task, time, 1);
  for (UnitPool& pool : pools_) pool.take(task, time);
  side_miss(task, time, options);
}

void SerialGenerator::add_violation(int task, double violation) {
  offenders_.push_back(task);
  violation_ += violation;
}

}  // namespace seqcp
