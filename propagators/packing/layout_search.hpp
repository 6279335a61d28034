#pragma once

#include <optional>

#include "propagators/packing/first_axis_search.hpp"
#include "propagators/packing/second_axis_search.hpp"

namespace seqcp {

/// Finds a layout of boxes without overlap, or proves that there is none. It fixes the positions along one axis and
/// then along the other. Either axis may be much the better start, so it alternates between both. Small boxes multiply
/// the work and seldom cause a failure, so half the work goes to refuting growing subsets of the largest.
class LayoutSearch {
 public:
  /// Turns are by box, or empty; see `Box`.
  explicit LayoutSearch(const std::vector<Box>& boxes, std::span<const int> turns = {});

  /// Spends some of `work`, of which a unit takes a few nanoseconds. After a pause it goes on where it was.
  LayoutStatus run(std::int64_t& work);
  /// By box, once they are found.
  const std::vector<Spot>& spots() const { return spots_; }

 private:
  /// A search for the first `count` boxes.
  struct Attempt {
    std::size_t count;
    int axis;
    FirstAxisSearch first_axis;
    std::optional<SecondAxisSearch> second_axis;
  };

  void add_attempts(std::size_t count, std::int64_t& work);
  LayoutStatus advance(Attempt& attempt, std::int64_t& work) const;
  void take_layout(const Attempt& attempt, std::int64_t& work);
  std::span<const int> turns_of_first(std::size_t count) const {
    return std::span(turns_).first(std::min(count, turns_.size()));
  }

  std::vector<Spot> spots_;
  std::vector<int> solid_;  // the boxes with area, largest first; the next two lists are in this order
  std::vector<Box> boxes_;
  std::vector<int> turns_;
  std::vector<Attempt> attempts_;
  std::size_t slices_ = 0;
  std::int64_t slice_left_ = 0;
  LayoutStatus status_ = LayoutStatus::paused;
};

}  // namespace seqcp
