#include "search/engine/point_tree.hpp"

#include <algorithm>
#include <limits>
#include <utility>

namespace seqcp {

namespace {

constexpr std::size_t leaf_size = 16;

std::array<double, 2> place_of(const Plane::Point& point) {
  return std::isnan(point.x) ? std::array{0.0, 0.0} : std::array{point.x, point.y};
}

}  // namespace

/// Gathers twice as many points as it needs before it keeps the nearest, which is quicker than a heap.
struct PointTree::Query {
  std::array<double, 2> place;
  int point;
  std::size_t count;
  double reach = std::numeric_limits<double>::infinity();  // squared
  std::vector<std::pair<double, int>> found = {};

  void offer(const Entry& entry) {
    const double dx = entry.place[0] - place[0];
    const double dy = entry.place[1] - place[1];
    const double square = dx * dx + dy * dy;
    if (square < reach && entry.point != point) found.emplace_back(square, entry.point);
    if (found.size() == 2 * count) keep_nearest();
  }
  void keep_nearest() {
    if (found.size() <= count) return;
    std::nth_element(found.begin(), found.begin() + static_cast<std::ptrdiff_t>(count), found.end());
    reach = found[count].first;
    found.resize(count);
  }
};

PointTree::PointTree(std::span<const Plane::Point> points) : points_(points.begin(), points.end()) {
  for (int point = 0; point < std::ssize(points); ++point) entries_.push_back({place_of(points[point]), point});
  split(entries_, 0);
}

void PointTree::split(std::span<Entry> entries, int axis) {
  if (entries.size() <= leaf_size) return;
  const std::size_t middle = entries.size() / 2;
  std::ranges::nth_element(entries, entries.begin() + static_cast<std::ptrdiff_t>(middle), {},
                           [&](const Entry& entry) { return std::pair(entry.place[axis], entry.point); });
  split(entries.first(middle), 1 - axis);
  split(entries.subspan(middle + 1), 1 - axis);
}

void PointTree::search(std::span<const Entry> entries, int axis, Query& query) {
  if (entries.size() <= leaf_size) {
    for (const Entry& entry : entries) query.offer(entry);
    return;
  }
  const std::size_t middle = entries.size() / 2;
  const double offset = query.place[axis] - entries[middle].place[axis];
  const bool below = std::pair(offset, query.point) < std::pair(0.0, entries[middle].point);
  search(below ? entries.first(middle) : entries.subspan(middle + 1), 1 - axis, query);
  query.offer(entries[middle]);
  if (offset * offset < query.reach)
    search(below ? entries.subspan(middle + 1) : entries.first(middle), 1 - axis, query);
}

std::vector<int> PointTree::nearest(int point, std::size_t count) const {
  Query query{place_of(points_[point]), point, count};
  if (count > 0) search(entries_, 0, query);
  query.keep_nearest();
  std::vector<int> points;
  points.reserve(query.found.size());
  for (const auto& [square, other] : query.found) points.push_back(other);
  return points;
}

}  // namespace seqcp
