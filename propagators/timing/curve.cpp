#include "propagators/timing/curve.hpp"

namespace seqcp {

void allow_waiting(std::vector<Knot>& knots, double last_departure) {
  if (std::ranges::none_of(knots, [](const Knot& knot) { return knot.slope < 0; })) return;
  if (last_departure < infinity && last_departure > knots.back().x)
    knots.push_back({last_departure, Curve::on_piece(knots.back(), last_departure), 1});
  std::vector<Knot> backwards{knots.back()};
  backwards.back().slope = std::max(0.0, knots.back().slope);
  for (std::size_t index = knots.size() - 1; index-- > 0;) {
    const Knot& knot = knots[index];
    const double best = backwards.back().y;
    if (knot.y > best) {
      backwards.push_back({knot.x, best, 0, true});
      continue;
    }
    if (knots[index + 1].y > best && knot.slope > 0) {
      const double crossing = std::min(knots[index + 1].x, knot.x + (best - knot.y) / knot.slope);
      backwards.push_back({crossing, best, 0, true});
    }
    backwards.push_back(knot);
  }
  knots.assign(backwards.rbegin(), backwards.rend());
}

}  // namespace seqcp
