#pragma once

#include <memory>
#include <vector>

#include "propagators/core/cost.hpp"
#include "propagators/geometry/matrix.hpp"
#include "propagators/timing/lag.hpp"

namespace seqcp {

class LegTimes;

/// Times at points: the family's nodes, then any further ones, which are always present.
struct Timetable {
  /// Stands for the time 0 in a cost.
  static constexpr int origin = -1;

  struct Interval {
    double low = 0;
    double high = infinity;
  };
  /// `weight` times the amount by which the lag is missed. If `linear`, slack earns what a miss costs.
  struct Cost {
    Lag lag;
    double weight = 0;
    bool linear = false;
    int level = 0;  // of the objective
  };

  std::vector<Matrix> travel;                // by route; none: its order does not bind the times
  std::vector<double> service;               // by node
  std::vector<Interval> windows;             // by point
  std::vector<std::vector<Interval>> holes;  // by point, or empty: open intervals that its time avoids, ascending
  std::vector<Lag> lags;
  std::vector<Cost> costs;
  std::vector<std::pair<int, int>> trips;  // visits known to share a route in this order
  std::shared_ptr<const LegTimes> leg_times;
  bool revisable = false;      // in local search, another constraint may lengthen legs and narrow windows
  bool joins_exactly = false;  // and it needs `Timing::join` to give the exact times of a route's ends
};

}  // namespace seqcp
