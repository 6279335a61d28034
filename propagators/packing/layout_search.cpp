#include "propagators/packing/layout_search.hpp"

#include <algorithm>

#include "propagators/core/tuning.hpp"
#include "propagators/packing/box_bounds.hpp"

namespace seqcp {

LayoutSearch::LayoutSearch(const std::vector<Box>& boxes, std::span<const int> turns) : spots_(boxes.size()) {
  for (int box = 0; box < std::ssize(boxes); ++box) {
    const std::vector<Box::Form>& forms = boxes[box].forms;
    if (const auto flat = std::ranges::find(forms, 0, &Box::Form::area); flat != forms.end()) {
      spots_[box] = {flat->low, static_cast<int>(flat - forms.begin())};
    } else {
      solid_.push_back(box);
    }
  }
  if (!BoxBounds(boxes).may_fit(solid_)) {
    status_ = LayoutStatus::exhausted;
    return;
  }
  std::ranges::stable_sort(solid_, std::greater(), [&](int box) { return boxes[box].forms.front().area(); });
  for (const int box : solid_) {
    boxes_.push_back(boxes[box]);
    if (!turns.empty()) turns_.push_back(turns[box]);
  }
  if (std::ranges::adjacent_find(turns_, std::not_equal_to()) == turns_.end()) turns_.clear();
}

void LayoutSearch::add_attempts(std::size_t count, std::int64_t& work) {
  for (int axis = 0; axis < (turns_.empty() ? 2 : 1); ++axis) {
    attempts_.push_back({count, axis, {std::span(boxes_).first(count), turns_of_first(count), axis}, {}});
    work -= 200 * static_cast<std::int64_t>(count);  // an estimate of the setup's time
  }
}

LayoutStatus LayoutSearch::run(std::int64_t& work) {
  if (status_ == LayoutStatus::paused && attempts_.empty()) add_attempts(boxes_.size(), work);
  while (status_ == LayoutStatus::paused && work > 0) {
    if (slice_left_ <= 0) {
      slice_left_ = tuning::pack::slice_work;
      if (++slices_ == tuning::pack::slices_before_subsets && boxes_.size() > tuning::pack::smallest_subset)
        add_attempts(tuning::pack::smallest_subset, work);
    }
    const std::int64_t granted = std::min(work, slice_left_);
    std::int64_t left = granted;
    Attempt& attempt = attempts_[slices_ % attempts_.size()];
    status_ = advance(attempt, left);
    if (status_ == LayoutStatus::found) take_layout(attempt, left);
    work -= granted - left;
    slice_left_ -= granted - left;
  }
  return status_;
}

LayoutStatus LayoutSearch::advance(Attempt& attempt, std::int64_t& work) const {
  for (;; attempt.second_axis.reset()) {
    if (!attempt.second_axis) {
      if (const LayoutStatus status = attempt.first_axis.next(work); status != LayoutStatus::found) return status;
      attempt.second_axis.emplace(std::span(boxes_).first(attempt.count), turns_of_first(attempt.count), attempt.axis,
                                  attempt.first_axis.spots());
      work -= static_cast<std::int64_t>(4 * attempt.count * attempt.count);
    }
    if (const LayoutStatus status = attempt.second_axis->run(work); status != LayoutStatus::exhausted) return status;
  }
}

void LayoutSearch::take_layout(const Attempt& attempt, std::int64_t& work) {
  const std::size_t count = attempt.count;
  if (count == solid_.size()) {
    for (std::size_t box = 0; box < count; ++box) spots_[solid_[box]] = attempt.second_axis->spots()[box];
    return;
  }
  status_ = LayoutStatus::paused;
  std::erase_if(attempts_, [&](const Attempt& other) { return other.count == count; });
  if (count + 1 < solid_.size()) add_attempts(count + 1, work);
}

}  // namespace seqcp
