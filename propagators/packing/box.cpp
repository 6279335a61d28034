#include "propagators/packing/box.hpp"

#include <algorithm>
#include <optional>

namespace seqcp {

Rectangle floor_of(const std::vector<Box>& boxes) {
  std::optional<Rectangle> floor;
  for (const Box& box : boxes) {
    for (const Box::Form& form : box.forms) {
      if (form.area() == 0) continue;
      if (!floor) floor = Rectangle{form.low, form.low};
      for (const int axis : {0, 1}) {
        floor->low[axis] = std::min(floor->low[axis], form.low[axis]);
        floor->high[axis] = std::max(floor->high[axis], form.high[axis] + form.size[axis]);
      }
    }
  }
  return floor.value_or(Rectangle());
}

}  // namespace seqcp
