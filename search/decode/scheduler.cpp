#include "search/decode/scheduler.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "propagators/core/tuning.hpp"
#include "search/decode/keep_orders.hpp"

namespace seqcp {

namespace {

constexpr int unplaced = SerialGenerator::unplaced;
constexpr int far_away = 1 << 29;

/// Times count back from the makespan, and a task starts where it ended. Deadlines are left out.
Project mirror_of(Project project, const TaskNetwork& network) {
  const auto duration = [&](int task) { return project.tasks[task].duration; };
  const auto reverse = [&](Project::Link& link) {
    link = {link.to, link.from, link.gap + duration(link.to) - duration(link.from)};
  };
  for (int task = 0; task < project.size(); ++task) {
    const TaskNetwork::Task& own = network.task(task);
    project.tasks[task] = {duration(task), own.tail - duration(task), far_away, own.earliest + duration(task)};
  }
  std::ranges::for_each(project.links, reverse);
  for (Project::Reservoir& reservoir : project.reservoirs) {
    for (Project::Reservoir::Event& event : reservoir.events) {
      reservoir.level += event.amount;
      event = {event.task, duration(event.task) - event.offset, -event.amount};
    }
  }
  for (Project::Transport& transport : project.transports) {
    std::swap(transport.receives, transport.sends);
    std::ranges::for_each(transport.links, reverse);
  }
  return project;
}

}  // namespace

Scheduler::Scheduler(Setting setting) : setting_(std::move(setting)) {
  const Project& project = setting_.project;
  generators_.reserve(2);
  const TaskNetwork& network = generators_.emplace_back(project).network();
  bool all_count = true;
  int busy_tasks = 0;
  for (int task = 0; task < project.size(); ++task) {
    all_count = all_count && network.task(task).tail != TaskNetwork::no_tail;
    typical_duration_ += project.tasks[task].duration;
    busy_tasks += project.tasks[task].duration > 0 ? 1 : 0;
  }
  typical_duration_ = std::max(1.0, typical_duration_ / std::max(1, busy_tasks));
  if (setting_.may_mirror && all_count) generators_.emplace_back(mirror_of(project, network));
  trial_.starts.assign(project.size(), unplaced);
  current_ = trial_;
}

Decoder::SearchParameters Scheduler::parameters() const {
  const double unit = setting_.weight * typical_duration_;
  const double cold =
      setting_.project.transports.empty() ? tuning::schedule::cold : tuning::schedule::cold_with_transports;
  return {.most_relaxed = tuning::schedule::most_relaxed,
          .hot = tuning::schedule::hot * unit,
          .cold = cold * unit,
          .violation_temperature = tuning::schedule::violation_temperature * typical_duration_};
}

std::vector<int> Scheduler::first_order() const {
  const TaskNetwork& network = generators_.front().network();
  std::vector<int> order(setting_.project.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](int task) {
    const TaskNetwork::Task& own = network.task(task);
    return std::tuple(own.latest, -own.tail, own.earliest, own.depth);
  });
  return order;
}

std::pair<int, int> Scheduler::gaps(std::span<const int> order, int visit) const {
  const signed char* relations = generators_[direction_].network().relations(visit);
  int last = 0;
  while (last < std::ssize(order) && relations[order[last]] <= 0) ++last;
  int first = last;
  while (first > 0 && relations[order[first - 1]] >= 0) --first;
  return {first, last};
}

bool Scheduler::begin(std::vector<int>& order, Random& random) {
  if (current_.feasible_without_deadlines && generators_.size() > 1 && random.chance(tuning::schedule::reverse_chance))
    reverse_direction(order);
  eager_ = !setting_.project.transports.empty() && random.chance(tuning::schedule::eager_chance);
  trial_.releases = current_.releases;
  return false;
}

void Scheduler::relax(int visit, bool held_back, Random& random) {
  if (!trial_.releases.empty()) trial_.releases[visit] = unplaced;
  if (!held_back || current_.starts[visit] == unplaced) return;
  trial_.releases.resize(setting_.project.size(), unplaced);
  const double reach =
      typical_duration_ *
      (random.chance(tuning::schedule::far_shift_chance) ? tuning::schedule::far_shift : tuning::schedule::near_shift);
  const int shift = static_cast<int>(std::pow(std::min(reach + 1, 1e8), random.fraction()));
  const int release = current_.starts[visit] + (random.chance(tuning::schedule::later_chance) ? shift : -shift);
  trial_.releases[visit] = std::min(release, generators_.front().network().task(visit).latest);
}

std::optional<Decoder::Outcome> Scheduler::decode(std::span<const int> order, const Outcome& ceiling) {
  SerialGenerator::Options options{.releases = trial_.releases,
                                   .most_violation = ceiling.violation,
                                   .eager = eager_,
                                   .side_rules = setting_.side_rules.get(),
                                   .mirror = {}};
  if (setting_.weight > 0 && ceiling.cost / setting_.weight < far_away) {
    options.most_makespan = static_cast<int>(std::floor(ceiling.cost / setting_.weight + 1e-9));
  }
  decoded_direction_ = direction_;
  placed_.assign(order.begin(), order.end());
  if (direction_ == 1) return decode_mirrored(order, options);
  SerialGenerator& generator = generators_.front();
  if (!generator.run(order, options)) return std::nullopt;
  std::ranges::copy(generator.starts(), trial_.starts.begin());
  trial_.makespan = order.empty() ? 0 : generator.makespan();
  trial_.late = generator.violation() > 0;
  trial_.feasible_without_deadlines = generator.feasible_without_deadlines();
  return Outcome{generator.violation(), setting_.weight * trial_.makespan};
}

/// Deadlines become release times, assuming that the makespan stays. While a deadline is missed, the makespan may grow.
std::optional<Decoder::Outcome> Scheduler::decode_mirrored(std::span<const int> order,
                                                           SerialGenerator::Options options) {
  const std::vector<Project::Task>& tasks = setting_.project.tasks;
  const TaskNetwork& forwards = generators_.front().network();
  const int end =
      current_.makespan + (current_.late ? static_cast<int>(tuning::schedule::mirror_slack * typical_duration_) : 0);
  const double most_overrun = std::exchange(options.most_violation, 0) / tuning::schedule::overrun_weight;
  mirrored_releases_.resize(tasks.size());
  for (const int task : order) mirrored_releases_[task] = end - forwards.task(task).latest - tasks[task].duration;
  options.releases = mirrored_releases_;
  options.mirror = end;
  if (current_.late && most_overrun < far_away) options.most_makespan = end + static_cast<int>(most_overrun);
  SerialGenerator& generator = generators_.back();
  if (!generator.run(order, options)) return std::nullopt;
  int overrun = 0;
  trial_.makespan = TaskNetwork::no_tail;
  for (const int task : order) {
    const int start = trial_.starts[task] = generator.makespan() - generator.starts()[task] - tasks[task].duration;
    overrun = std::max(overrun, start - forwards.task(task).latest);
    trial_.makespan = std::max(trial_.makespan, start + forwards.task(task).tail);
  }
  if (overrun > most_overrun) return std::nullopt;
  trial_.releases.clear();
  trial_.late = overrun > 0;
  trial_.feasible_without_deadlines = true;
  return Outcome{tuning::schedule::overrun_weight * overrun, setting_.weight * trial_.makespan};
}

void Scheduler::keep(std::vector<int>& order) {
  current_ = trial_;
  if (!current_.feasible_without_deadlines) return;
  if (generators_.size() > 1) return reverse_direction(order);
  sort(order);
}

void Scheduler::reverse_direction(std::vector<int>& order) {
  direction_ = 1 - direction_;
  std::ranges::reverse(order);
  sort(order);
}

/// Sorts by the current starts in the current direction. Ties keep their order as far as the links allow.
void Scheduler::sort(std::vector<int>& order) {
  const TaskNetwork& network = generators_[direction_].network();
  keys_.resize(setting_.project.size());
  for (const int task : order) {
    const int start =
        direction_ == 0 ? current_.starts[task] : -current_.starts[task] - setting_.project.tasks[task].duration;
    keys_[task] = static_cast<std::uint64_t>(std::int64_t{start} - unplaced) << 32 |
                  static_cast<unsigned>(network.task(task).depth);
  }
  // The order is nearly sorted.
  for (std::size_t next = 1; next < order.size(); ++next) {
    const int task = order[next];
    std::size_t place = next;
    for (; place > 0 && keys_[order[place - 1]] > keys_[task]; --place) order[place] = order[place - 1];
    order[place] = task;
  }
}

std::span<const int> Scheduler::placed() {
  const std::span<const int> offenders = generators_[decoded_direction_].offenders();
  const TaskNetwork& network = generators_.front().network();
  std::erase_if(placed_, [&](int task) {
    return trial_.starts[task] > network.task(task).latest || std::ranges::count(offenders, task) > 0;
  });
  std::ranges::sort(placed_, {},
                    [&](int task) { return std::tuple(trial_.starts[task], network.task(task).depth, task); });
  keep_orders(placed_, setting_.project.size(), setting_.orders);
  return placed_;
}

void Scheduler::write(RouteState& state) {
  for (const int task : placed_) state.set(setting_.start_addresses[task], trial_.starts[task]);
  for (int transport = 0; transport < std::ssize(setting_.flow_addresses); ++transport) {
    const std::vector<int>& addresses = setting_.flow_addresses[transport];
    for (const int address : addresses) state.set(address, 0);
    for (const auto [link, units] : generators_[decoded_direction_].pool(transport).flows())
      state.set(addresses[link], units);
  }
}

}  // namespace seqcp
