#include "propagators/packing/box_bounds.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <set>

#include "propagators/core/tuning.hpp"

namespace seqcp {

namespace {

/// Sizes that fit side by side still do so when scaled. Scaling 0 keeps them as they are.
double scaled(std::int64_t size, std::int64_t room, std::int64_t scaling) {
  if (size == 0) return 0;
  if (scaling == 0 || size * (scaling + 1) % room == 0) return static_cast<double>(size) / static_cast<double>(room);
  const std::int64_t steps = size * (scaling + 1) / room;
  return static_cast<double>(steps) / static_cast<double>(scaling);
}

using Scaling = std::function<double(int)>;

/// The functions of `scaled`, and threshold functions: a size below the threshold counts as 0, and one that leaves less
/// than the threshold free counts as the full room.
std::vector<Scaling> scalings_for(const std::vector<Box>& boxes, int axis, int room) {
  std::set<int> thresholds;
  for (const Box& box : boxes) {
    for (const Box::Form& form : box.forms) {
      if (form.area() > 0) thresholds.insert(std::min({form.size[axis], room - form.size[axis] + 1, (room + 1) / 2}));
    }
  }
  std::vector<Scaling> scalings;
  for (int step = 0; step < tuning::pack::rounding_functions; ++step)
    scalings.emplace_back([=](int size) { return scaled(size, room, step); });
  std::size_t seen = 0;
  for (const int least : thresholds) {
    if (seen++ % (1 + thresholds.size() / tuning::pack::most_threshold_functions) != 0) continue;
    scalings.emplace_back([=](int size) { return size > room - least ? 1 : size < least ? 0 : scaled(size, room, 0); });
  }
  return scalings;
}

/// By scaling, then by form.
std::vector<std::vector<double>> scaled_sizes(const std::vector<Box>& boxes, int axis, int room) {
  std::vector<std::vector<double>> table;
  for (const Scaling& scaling : scalings_for(boxes, axis, room)) {
    std::vector<double>& sizes = table.emplace_back();
    for (const Box& box : boxes) {
      for (const Box::Form& form : box.forms) sizes.push_back(form.area() == 0 ? 0 : scaling(form.size[axis]));
    }
  }
  return table;
}

}  // namespace

int fewest_floors(const std::vector<Box>& boxes) {
  const Rectangle floor = floor_of(boxes);
  const std::vector<std::vector<double>> all_heights = scaled_sizes(boxes, 1, floor.size(1));
  double most = 0;
  for (const std::vector<double>& widths : scaled_sizes(boxes, 0, floor.size(0))) {
    for (const std::vector<double>& heights : all_heights) {
      double total = 0;
      std::size_t form = 0;
      for (const Box& box : boxes) {
        double least = 2;
        for (const std::size_t end = form + box.forms.size(); form < end; ++form)
          least = std::min(least, widths[form] * heights[form]);
        total += least;
      }
      most = std::max(most, total);
    }
  }
  return static_cast<int>(std::ceil(most - 1e-7));
}

BoxBounds::BoxBounds(const std::vector<Box>& boxes) {
  const Rectangle floor = floor_of(boxes);
  for (const Box& box : boxes) {
    for (std::size_t pair = 0; pair < count; ++pair) {
      double least = 2;
      for (const Box::Form& form : box.forms) {
        least = std::min(least, form.area() == 0
                                    ? 0
                                    : scaled(form.size[0], floor.size(0), static_cast<int>(pair / scalings)) *
                                          scaled(form.size[1], floor.size(1), static_cast<int>(pair % scalings)));
      }
      volumes_.push_back(least);
    }
  }
}

bool BoxBounds::may_fit(std::span<const int> boxes) const {
  std::array<double, count> totals{};
  for (const int box : boxes) {
    for (std::size_t pair = 0; pair < count; ++pair) totals[pair] += volumes_[box * count + pair];
  }
  return std::ranges::max(totals) <= 1 + 1e-9;
}

}  // namespace seqcp
