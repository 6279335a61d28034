#pragma once

#include <algorithm>
#include <vector>

#include "propagators/core/cost.hpp"

namespace seqcp {

/// Where a piece of a curve begins.
struct Knot {
  double x = 0;
  double y = 0;
  double slope = 0;
  bool waits = false;  // on this piece, leaving is put off until the next knot
};

/// An arrival time as a continuous, piecewise-linear function of a departure time. It views knots that ascend, up to
/// one whose `x` is infinite.
class Curve {
 public:
  /// Stands for an infinite arrival, between whose knots nothing could be interpolated.
  static constexpr double never = 1e30;
  /// Later arrivals count as infinite.
  static constexpr double far = 1e20;

  explicit Curve(const Knot* knots) : knots_(knots) {}

  const Knot* piece_at(double time) const {
    const Knot* knot = knots_;
    while (knot[1].x < time) ++knot;
    return knot;
  }
  static double on_piece(const Knot& knot, double time) { return knot.y + knot.slope * (time - knot.x); }
  double at(double time) const {
    const double arrival = on_piece(*piece_at(time), time);
    return arrival < far ? arrival : infinity;
  }
  /// When to leave, if one can from this time on.
  double departure(double time) const {
    const Knot* knot = piece_at(time);
    for (; knot->waits; ++knot) time = knot[1].x;
    return time;
  }
  /// The last departure that arrives by the deadline, give or take the noise.
  double latest_for(double deadline, double noise) const {
    const double limit = std::min(deadline + noise, far);
    const Knot* last = knots_;
    for (const Knot* knot = knots_; knot->x < infinity; ++knot) last = knot->y <= limit ? knot : last;
    if (last->y > limit) return last->x - (last->y - deadline);
    if (last->slope <= 0 || (deadline == infinity && last[1].x == infinity)) return last[1].x;
    return last->x + std::max(0.0, std::min(deadline, far) - last->y) / last->slope;
  }

 private:
  const Knot* knots_;
};

/// Replaces each arrival by the earliest that any departure from then on has, up to `last_departure`. Afterwards,
/// leaving later never means arriving sooner. The knots have no infinite one yet.
void allow_waiting(std::vector<Knot>& knots, double last_departure);

}  // namespace seqcp
