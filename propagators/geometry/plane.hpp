#pragma once

#include <cmath>
#include <cstdint>
#include <vector>

namespace seqcp {

/// Legs that follow from coordinates: a straight distance, rounded and scaled, plus what the leg's two ends take.
struct Plane {
  /// A node whose `x` is NaN is at no distance from any other.
  struct Point {
    double x = 0;
    double y = 0;
  };

  std::vector<Point> points;  // by node
  /// Unless `steps` is 0, a distance becomes `floor(distance * steps + nudge) / steps`.
  double steps = 0;
  double nudge = 0;
  double factor = 1;
  std::vector<double> leaving;  // by node; both are empty if the ends take nothing
  std::vector<double> entering;
  /// Empty, or a third coordinate: the points then lie on the unit sphere, and a distance is an arc, never rounded.
  std::vector<double> heights = {};

  /// Takes each point for a latitude and a longitude in degrees. Afterwards `x` and `y` show the sphere from above the
  /// points' centre, so that they still tell which points are near.
  void wrap_around_sphere();
  double arc(int from, int to) const;

  double distance(int from, int to) const {
    if (!heights.empty()) return factor * arc(from, to);
    const double dx = points[from].x - points[to].x;
    const double dy = points[from].y - points[to].y;
    const double square = dx * dx + dy * dy;
    const double straight = square > 0 ? std::sqrt(square) : 0;
    if (steps == 0) return factor * straight;
    // Without newer instructions, a cast is much quicker than `floor`.
    const double scaled = straight * steps + nudge;
    const double integer = scaled < 0x1p52 ? static_cast<double>(static_cast<std::int64_t>(scaled)) : scaled;
    return factor * (steps == 1 ? integer : integer / steps);
  }
  double leg(int from, int to) const {
    return distance(from, to) + (entering.empty() ? 0 : leaving[from] + entering[to]);
  }
};

}  // namespace seqcp
