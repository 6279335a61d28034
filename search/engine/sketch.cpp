#include "search/engine/sketch.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

namespace seqcp {
namespace {

using Points = std::vector<Plane::Point>;

double either_way(const Matrix& legs, int a, int b) { return std::min(legs(a, b), legs(b, a)); }

/// For each node, the square of what its leg to the pivot has beyond their distance in the plane so far.
std::vector<double> unexplained(const Matrix& legs, const Points& points, int pivot) {
  std::vector<double> squares;
  for (int node = 0; node < std::ssize(points); ++node) {
    const double leg = either_way(legs, pivot, node);
    const double dx = points[node].x - points[pivot].x;
    const double square = leg * leg - dx * dx;
    squares.push_back(std::isfinite(square) ? std::max(0.0, square) : 0);
  }
  return squares;
}

/// Projects each node on to the line between two that are far apart.
void project(const Matrix& legs, Points& points, double Plane::Point::*axis) {
  const auto farthest = [](const std::vector<double>& squares) {
    return static_cast<int>(std::ranges::max_element(squares) - squares.begin());
  };
  // From an end of the first axis, that axis may explain every leg.
  const auto central =
      std::ranges::min_element(points, {}, [](const Plane::Point& point) { return std::abs(point.x); });
  const int first = farthest(unexplained(legs, points, static_cast<int>(central - points.begin())));
  const std::vector<double> from_first = unexplained(legs, points, first);
  const int second = farthest(from_first);
  if (from_first[second] == 0) return;
  const std::vector<double> from_second = unexplained(legs, points, second);
  for (std::size_t node = 0; node < points.size(); ++node)
    points[node].*axis = (from_first[node] - from_second[node]) / (2 * std::sqrt(from_first[second]));
}

bool finds_shortest_legs(const PointTree& tree, const Matrix& legs, int visits, std::size_t candidates) {
  constexpr int samples = 32;
  constexpr int shortest = 10;
  constexpr double least_share = 0.9;
  if (visits <= shortest) return false;
  std::ptrdiff_t found = 0;
  std::vector<double> row(visits);
  for (int sample = 0; sample < samples; ++sample) {
    const int node = (2 * sample + 1) * visits / (2 * samples);
    for (int other = 0; other < visits; ++other) row[other] = either_way(legs, node, other);
    std::ranges::nth_element(row, row.begin() + shortest);
    const auto is_short = [&](int other) { return either_way(legs, node, other) <= row[shortest]; };
    found += std::min<std::ptrdiff_t>(shortest, std::ranges::count_if(tree.nearest(node, candidates), is_short));
  }
  return static_cast<double>(found) >= least_share * samples * shortest;
}

}  // namespace

std::optional<PointTree> sketch(const Matrix& legs, int visits, std::size_t candidates) {
  Points points(visits);
  project(legs, points, &Plane::Point::x);
  project(legs, points, &Plane::Point::y);
  PointTree tree(points);
  if (!finds_shortest_legs(tree, legs, visits, candidates)) return std::nullopt;
  return tree;
}

}  // namespace seqcp
