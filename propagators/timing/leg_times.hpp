#pragma once

#include "propagators/timing/leg_curves.hpp"
#include "vars/domain.hpp"

namespace seqcp {

/// Legs whose duration depends on the plan, such as on the time of day. Only local search asks.
class LegTimes {
 public:
  virtual ~LegTimes() = default;

  /// What depends on the clock alone and is piecewise linear; null if nothing is.
  virtual LegCurves* curves() const = 0;
  /// Whether `arrival` has anything to add to the curves.
  virtual bool has_others() const = 0;
  /// The earliest time at `to`, given the state's earliest time at `from`.
  virtual double arrival(const Domain& domain, int from, int to) const = 0;
};

}  // namespace seqcp
