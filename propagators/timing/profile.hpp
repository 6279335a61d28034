#pragma once

#include <span>
#include <vector>

#include "propagators/timing/curve.hpp"

namespace seqcp {

/// The time at one node of a route as a function of the time at an earlier one. It is linear between its points, and
/// never falls.
class Profile {
 public:
  struct Point {
    double start;
    double time;
  };

  /// At the earlier node itself.
  void begin(double earliest, double latest);
  void assign(std::span<const Point> points) { points_.assign(points.begin(), points.end()); }
  /// Moves on to the far end of a curve that never falls.
  void follow(Curve curve);
  /// Waits for the window to open, and drops the starts that miss it. Unless `keep_waits`, it also drops those that
  /// only lead to a longer wait. False if no start is left.
  bool keep_within(double opens, double closes, double margin, bool keep_waits = false);
  /// As the knots of a curve.
  void append_to(std::vector<Knot>& knots) const;

  std::span<const Point> points() const { return points_; }

 private:
  void thin_out();

  std::vector<Point> points_;
  std::vector<Point> spare_;
};

}  // namespace seqcp
