#include "search/decode/resource_profile.hpp"

#include <bit>
#include <limits>

#include "propagators/core/tuning.hpp"

namespace seqcp {

namespace {

int field_width(const Project::Resource& resource) {
  return static_cast<int>(std::bit_width(static_cast<unsigned>(resource.capacity))) + 1;
}

}  // namespace

bool DenseProfile::suits(const Project& project) {
  int bits = 0;
  for (const Project::Resource& resource : project.resources) bits += field_width(resource);
  std::int64_t time = 0;
  for (const Project::Task& task : project.tasks) time += task.duration;
  int wait = 0;
  for (const Project::Link& link : project.links) wait = std::max(wait, link.gap);
  for (const Project::Task& task : project.tasks) wait = std::max(wait, task.earliest - project.tasks.front().earliest);
  return bits <= 64 && time + wait <= tuning::schedule::most_dense_time_per_task * project.size();
}

DenseProfile::DenseProfile(const Project& project, int origin) : origin_(origin) {
  for (const Project::Task& task : project.tasks) tasks_.push_back({0, task.duration});
  int shift = 0;
  for (const Project::Resource& resource : project.resources) {
    for (int task = 0; task < project.size(); ++task)
      tasks_[task].need |= static_cast<std::uint64_t>(resource.demands[task]) << shift;
    all_free_ |= static_cast<std::uint64_t>(resource.capacity) << shift;
    shift += field_width(resource);
    guards_ |= std::uint64_t{1} << (shift - 1);
  }
  all_free_ |= guards_;
  free_.assign(tuning::schedule::dense_headroom * tuning::schedule::most_dense_time_per_task * project.size(),
               all_free_);
}

StepProfile::StepProfile(const Project& project) {
  for (const Project::Task& task : project.tasks) tasks_.push_back({{}, task.duration});
  for (const Project::Resource& resource : project.resources) {
    for (int task = 0; task < project.size(); ++task) {
      if (resource.demands[task] > 0 && tasks_[task].duration > 0)
        tasks_[task].needs.emplace_back(capacities_.size(), resource.demands[task]);
    }
    capacities_.push_back(resource.capacity);
  }
  clear();
}

void StepProfile::clear() {
  times_.assign(1, std::numeric_limits<int>::min());
  free_ = capacities_;
}

int StepProfile::fit(int task, int time) const {
  const Task& own = tasks_[task];
  // The last step is all free.
  for (std::ptrdiff_t step = step_at(time); step + 1 < std::ssize(times_) && times_[step] < time + own.duration;
       ++step) {
    const int* free = free_.data() + step * std::ssize(capacities_);
    if (std::ranges::any_of(own.needs, [&](const auto& need) { return free[need.first] < need.second; }))
      time = times_[step + 1];
  }
  return time;
}

std::ptrdiff_t StepProfile::split_at(int time) {
  const std::ptrdiff_t step = step_at(time);
  if (times_[step] == time) return step;
  const std::ptrdiff_t width = std::ssize(capacities_);
  times_.insert(times_.begin() + step + 1, time);
  free_.resize(free_.size() + width);
  std::copy_backward(free_.begin() + step * width, free_.end() - width, free_.end());
  return step + 1;
}

void StepProfile::add(int task, int time, int sign) {
  const Task& own = tasks_[task];
  if (own.needs.empty()) return;
  const std::ptrdiff_t first = split_at(time);
  const std::ptrdiff_t end = split_at(time + own.duration);
  for (std::ptrdiff_t step = first; step < end; ++step) {
    for (const auto& [resource, amount] : own.needs) free_[step * std::ssize(capacities_) + resource] -= sign * amount;
  }
}

}  // namespace seqcp
