#pragma once

#include <span>
#include <vector>

#include "propagators/timing/timetable.hpp"

namespace seqcp {

/// Where the slope of a convex cost changes, and by how much.
struct Kink {
  double at;
  double weight;
};

/// The costs of time that concern one node each. A linear cost of a route's span is one at either end.
class StopCosts {
 public:
  /// `constant` and `slope` times the time, plus the weighted time before each of `early` and after each of `late`.
  struct Shape {
    double constant = 0;
    double slope = 0;
    std::span<const Kink> early;
    std::span<const Kink> late;
    Timetable::Interval calm;  // where the cost is the constant; empty if there is a slope
  };

  static bool takes(const Timetable::Cost& cost, int visits, int nodes);

  StopCosts() = default;
  /// The costs of each level count by its factor.
  StopCosts(const Timetable& table, int visits, std::span<const double> factors);

  Shape operator[](int node) const {
    const Entry& entry = entries_[node];
    const Kink* kinks = kinks_.data();
    return {entry.constant,
            entry.slope,
            {kinks + entry.first_early, kinks + entry.first_late},
            {kinks + entry.first_late, kinks + entry.end},
            entry.calm};
  }
  double at(int node, double time) const {
    const Shape shape = (*this)[node];
    if (time >= shape.calm.low && time <= shape.calm.high) return shape.constant;
    double cost = shape.constant + shape.slope * time;
    for (const auto [at, weight] : shape.early) cost += weight * std::max(0.0, at - time);
    for (const auto [at, weight] : shape.late) cost += weight * std::max(0.0, time - at);
    return cost;
  }

 private:
  struct Entry {
    double constant = 0;
    double slope = 0;
    Timetable::Interval calm{-infinity, infinity};
    int first_early = 0;
    int first_late = 0;
    int end = 0;
  };

  std::vector<Entry> entries_;
  std::vector<Kink> kinks_;
};

/// The least cost of the nodes that a sweep along a route has passed, as a function of how far the last one's time may
/// go. That function is convex and never rises, so it is its least value and the kinks that lead down to it.
///
/// A backward sweep sees all times negated.
template <bool forward>
class CostSweep {
 public:
  static constexpr double sign = forward ? 1 : -1;

  void clear() { resume(0, {}); }
  /// Goes on from what `least` and `save` gave.
  void resume(double least, std::span<const Kink> kinks) {
    least_ = least;
    wall_ = -infinity;
    offset_ = 0;
    kinks_.assign(kinks.begin(), kinks.end());
  }
  void cross(double leg) { offset_ += leg; }
  /// Adds a node. The bound towards which its cost falls must be finite.
  void pass(const StopCosts::Shape& shape, double earliest, double latest) {
    wall_ = std::max(wall_, (forward ? earliest : -latest) - offset_);
    const double limit = std::max(wall_, (forward ? latest : -earliest) - offset_);
    double beyond = 0;
    for (; !kinks_.empty() && kinks_.back().at > limit; kinks_.pop_back()) {
      least_ += kinks_.back().weight * (kinks_.back().at - limit);
      beyond += kinks_.back().weight;
    }
    const double slope = sign * shape.slope;
    least_ += shape.constant;
    if (slope != 0) least_ += slope * (offset_ + (slope < 0 ? limit : wall_));
    if (const double weight = beyond + std::max(0.0, -slope); weight > 0) insert(limit, weight);
    for (const auto [at, weight] : forward ? shape.early : shape.late) {
      least_ += weight * std::max(0.0, sign * at - offset_ - limit);
      insert(std::min(limit, sign * at - offset_), weight);
    }
    if (slope > 0) charge_after(wall_ + offset_, slope);
    for (const auto [at, weight] : forward ? shape.late : shape.early) charge_after(sign * at, weight);
  }
  /// Adds a cost for each unit by which the last node comes after a time.
  void charge_after(double time, double weight) {
    const double at = std::max(wall_, time - offset_);
    least_ += weight * (at - (time - offset_));
    double left = weight;
    while (left > 0 && !kinks_.empty() && kinks_.back().at > at) {
      Kink& top = kinks_.back();
      const double share = std::min(left, top.weight);
      least_ += share * (top.at - at);
      left -= share;
      top.weight -= share;
      if (top.weight <= rounding * share) kinks_.pop_back();
    }
    if (left < weight) insert(at, weight - left);
  }

  double least() const { return least_; }
  /// The first time of the last node that has the least cost.
  double best_time() const { return offset_ + (kinks_.empty() ? wall_ : std::max(wall_, kinks_.back().at)); }
  /// Appends the last few kinks that matter, ascending.
  void save(std::vector<Kink>& saved, int most) const {
    auto first = kinks_.end();
    while (first != kinks_.begin() && first[-1].at > wall_ && kinks_.end() - first < most) --first;
    for (; first != kinks_.end(); ++first) saved.push_back({first->at + offset_, first->weight});
  }

 private:
  static constexpr double rounding = 1e-13;

  void insert(double at, double weight) {
    if (at <= wall_) return;
    auto place = kinks_.end();
    while (place != kinks_.begin() && place[-1].at > at) --place;
    if (place != kinks_.begin() && place[-1].at >= at - rounding * std::abs(offset_)) {
      place[-1].weight += weight;
    } else {
      kinks_.insert(place, {at, weight});
    }
  }

  double least_ = 0;
  double offset_ = 0;  // the legs so far; the wall and the kinks are kept without it
  double wall_ = -infinity;
  std::vector<Kink> kinks_;  // ascending
};

}  // namespace seqcp
