#include "propagators/packing/layout_search.hpp"

#include <algorithm>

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
    state_ = Halt::exhausted;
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
    work -= 200 * static_cast<std::int64_t>(count);
  }
}

Halt LayoutSearch::run(std::int64_t& work) {
  constexpr std::int64_t slice = 4000;
  constexpr std::size_t slices_before_parts = 4;
  constexpr std::size_t fewest = 3;
  if (state_ == Halt::paused && attempts_.empty()) add_attempts(boxes_.size(), work);
  while (state_ == Halt::paused && work > 0) {
    if (slice_left_ <= 0) {
      slice_left_ = slice;
      if (++slices_ == slices_before_parts && boxes_.size() > fewest) add_attempts(fewest, work);
    }
    const std::int64_t granted = std::min(work, slice_left_);
    std::int64_t left = granted;
    Attempt& attempt = attempts_[slices_ % attempts_.size()];
    state_ = advance(attempt, left);
    if (state_ == Halt::found) take_layout(attempt, left);
    work -= granted - left;
    slice_left_ -= granted - left;
  }
  return state_;
}

Halt LayoutSearch::advance(Attempt& attempt, std::int64_t& work) const {
  for (;; attempt.stacker.reset()) {
    if (!attempt.stacker) {
      if (const Halt halt = attempt.sweep.next(work); halt != Halt::found) return halt;
      attempt.stacker.emplace(std::span(boxes_).first(attempt.count), turns_of_first(attempt.count), attempt.axis,
                              attempt.sweep.spots());
      work -= static_cast<std::int64_t>(4 * attempt.count * attempt.count);
    }
    if (const Halt halt = attempt.stacker->run(work); halt != Halt::exhausted) return halt;
  }
}

void LayoutSearch::take_layout(const Attempt& attempt, std::int64_t& work) {
  const std::size_t count = attempt.count;
  if (count == solid_.size()) {
    for (std::size_t box = 0; box < count; ++box) spots_[solid_[box]] = attempt.stacker->spots()[box];
    return;
  }
  state_ = Halt::paused;
  std::erase_if(attempts_, [&](const Attempt& other) { return other.count == count; });
  if (count + 1 < solid_.size()) add_attempts(count + 1, work);
}

}  // namespace seqcp
