#include "propagators/geometry/plane.hpp"

#include <algorithm>
#include <array>
#include <numbers>

namespace seqcp {

void Plane::wrap_around_sphere() {
  constexpr double degree = std::numbers::pi / 180;
  std::array<double, 3> centre{};
  for (const auto [latitude, longitude] : points) {
    if (std::isnan(latitude)) continue;
    centre[0] += std::cos(latitude * degree) * std::cos(longitude * degree);
    centre[1] += std::cos(latitude * degree) * std::sin(longitude * degree);
    centre[2] += std::sin(latitude * degree);
  }
  const double meridian = std::atan2(centre[1], centre[0]);
  const double tilt = std::atan2(centre[2], std::hypot(centre[0], centre[1]));
  for (Point& point : points) {
    const double north = std::sin(point.x * degree);
    const double ahead = std::cos(point.x * degree) * std::cos(point.y * degree - meridian);
    const double east = std::cos(point.x * degree) * std::sin(point.y * degree - meridian);
    heights.push_back(north * std::sin(tilt) + ahead * std::cos(tilt));
    point = {east, north * std::cos(tilt) - ahead * std::sin(tilt)};
  }
}

double Plane::arc(int from, int to) const {
  const double dx = points[from].x - points[to].x;
  const double dy = points[from].y - points[to].y;
  const double dz = heights[from] - heights[to];
  const double square = dx * dx + dy * dy + dz * dz;
  if (!(square > 0)) return 0;
  const double chord = std::sqrt(square);
  // Up to 300 km on the Earth, the series is exact to the last bits, and several times quicker.
  if (chord < 0.05) return chord * (1 + square * (1.0 / 24 + square * (3.0 / 640 + square * (5.0 / 7168))));
  return 2 * std::asin(std::min(1.0, chord / 2));
}

}  // namespace seqcp
