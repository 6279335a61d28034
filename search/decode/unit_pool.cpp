#include "search/decode/unit_pool.hpp"

#include <algorithm>

namespace seqcp {

namespace {

constexpr int never = 1 << 30;

}  // namespace

UnitPool::UnitPool(const Project::Transport& transport)
    : transport_(transport), links_(transport.sends.size() * transport.sends.size(), -1), gaps_(links_.size(), never) {
  for (int index = 0; index < std::ssize(transport.links); ++index) {
    const auto [from, to, gap] = transport.links[index];
    links_[to * transport.sends.size() + from] = index;
    gaps_[to * transport.sends.size() + from] = gap;
  }
}

void UnitPool::clear() {
  holders_.clear();
  flows_.clear();
}

bool UnitPool::ready_before(int task, int time) const {
  const int* gaps = gaps_.data() + task * transport_.sends.size();
  int units = 0;
  for (const Holder& holder : holders_) units += holder.start + gaps[holder.task] < time ? holder.units : 0;
  return units >= transport_.receives[task];
}

std::optional<int> UnitPool::ready(int task) {
  const int* gaps = gaps_.data() + task * transport_.sends.size();
  for (Holder& holder : holders_)
    holder.arrival = gaps[holder.task] == never ? never : holder.start + gaps[holder.task];
  // There are few holders, so this beats sorting them.
  int time = transport_.receives[task] > 0 ? never : -never;
  for (const Holder& last : holders_) {
    int units = 0;
    for (const Holder& holder : holders_) units += holder.arrival <= last.arrival ? holder.units : 0;
    time = std::min(time, units >= transport_.receives[task] ? last.arrival : never);
  }
  return time == never ? std::nullopt : std::optional(time);
}

void UnitPool::take(int task, int time) {
  for (int lacking = transport_.receives[task]; lacking > 0;) {
    Holder* last = nullptr;
    for (Holder& holder : holders_) {
      if (holder.units > 0 && holder.arrival <= time && (last == nullptr || holder.arrival >= last->arrival))
        last = &holder;
    }
    if (last == nullptr) break;
    const int units = std::min(lacking, last->units);
    flows_.push_back({link(last->task, task), units});
    last->units -= units;
    lacking -= units;
  }
  std::erase_if(holders_, [](const Holder& holder) { return holder.units == 0; });
  if (transport_.sends[task] > 0) holders_.push_back({task, time, transport_.sends[task], 0});
}

}  // namespace seqcp
