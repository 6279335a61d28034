#include "search/decode/reservoir_profile.hpp"

#include <algorithm>
#include <limits>

namespace seqcp {

namespace {

constexpr double rounding = 1e-7;

}  // namespace

ReservoirProfile::ReservoirProfile(const Project::Reservoir& reservoir, int tasks)
    : opening_(reservoir.level), changes_(tasks) {
  std::vector<Project::Reservoir::Event> events = reservoir.events;
  std::ranges::sort(events, {}, &Project::Reservoir::Event::offset);
  for (const auto& [task, offset, amount] : events) {
    std::vector<Step>& own = changes_[task];
    if (own.empty() || own.back().time < offset) own.push_back({offset, own.empty() ? 0 : own.back().level});
    own.back().level += amount;
    typical_loss_ += std::max(0.0, -amount) / tasks;
  }
  clear();
}

void ReservoirProfile::clear() { steps_.assign(1, {std::numeric_limits<int>::min(), opening_}); }

std::optional<int> ReservoirProfile::fit(int task, int time) const {
  const std::vector<Step>& own = changes_[task];
  for (std::size_t change = 0; change < own.size();) {
    const int from = time + own[change].time;
    const int until = change + 1 < own.size() ? time + own[change + 1].time : std::numeric_limits<int>::max();
    // The last step that is too low while this part of the task lasts.
    auto step = std::ranges::lower_bound(steps_, until, {}, &Step::time) - 1;
    const auto too_low = [&] { return own[change].level < 0 && step->level + own[change].level < -rounding; };
    while (!too_low() && step->time > from) --step;
    if (!too_low()) {
      ++change;
      continue;
    }
    if (++step == steps_.end()) return std::nullopt;
    time = step->time - own[change].time;
    change = 0;
  }
  return time;
}

void ReservoirProfile::add(int task, int time, int sign) {
  double total = 0;
  for (const Step& change : changes_[task]) {
    auto step = std::ranges::lower_bound(steps_, time + change.time, {}, &Step::time);
    if (step == steps_.end() || step->time > time + change.time)
      step = steps_.insert(step, {time + change.time, (step - 1)->level});
    for (; step != steps_.end(); ++step) step->level += sign * (change.level - total);
    total = change.level;
  }
}

double ReservoirProfile::shortage() const {
  const double lowest = std::ranges::min(steps_, {}, &Step::level).level;
  return lowest < -rounding ? -lowest / std::max(typical_loss_, rounding) : 0;
}

}  // namespace seqcp
