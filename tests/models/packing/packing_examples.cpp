// Each test states its example's data and rule again, so that brute force owes nothing to the model.

#include <algorithm>
#include <cmath>

#include "models/load.hpp"
#include "tests/catch.hpp"
#include "tests/models/packing/packing_solving.hpp"

namespace seqcp::test::packing {
namespace {

Instance example(const std::string& name, const std::string& more = "") {
  const std::string folder = SEQCP_SOURCE_DIR "/examples/packing/" + name;
  return instance_of(folder + "/model.seq", load_data({folder}), more);
}

/// Whether the box could slide one step left or down.
bool is_loose(const Problem& problem, const Layout& layout, std::size_t item) {
  const auto can_slide = [&](int left, int down) {
    Layout moved = layout;
    moved[item] =
        box_at(problem.items[item], layout[item].left - left, layout[item].bottom - down, layout[item].turned);
    return problem.accepts(moved);
  };
  return can_slide(1, 0) || can_slide(0, 1);
}

TEST_CASE("example: units stand against their walls", "[packing]") {
  Problem room{{{3, 3}, {2, 4}, {2, 2}, {1, 2}, {4, 1}, {2, 1}}, {7, 5}};
  room.container.x = GENERATE(6, 7);
  const Condition at_walls = [&](const Layout& layout) {
    const std::size_t count = layout.size();
    return layout[0].right == room.container.x && (count < 3 || layout[2].top == room.container.y) &&
           (count < 4 || layout[3].left == 0) && (count < 5 || layout[4].bottom == 0);
  };
  const bool fits = room.fits(at_walls);
  REQUIRE(fits == (room.container.x == 7));

  const Instance instance = example("wall", fits ? "" : "replace param width: int = 6");
  const auto checker = [&](const Plan& plan) {
    const Layout layout = layout_of(room, instance, plan);
    return room.accepts(layout) && at_walls(layout) ? std::optional(0.0) : std::nullopt;
  };
  require_answer(instance, GENERATE(Method::local_search, Method::proof), fits ? std::optional(0.0) : std::nullopt,
                 checker);
}

TEST_CASE("example: two goods are kept apart", "[packing]") {
  Problem bay{{{3, 2}, {2, 3}, {3, 1}, {2, 1}, {3, 1}}, {5, 0}};
  const Condition kept_apart = [](const Layout& layout) {
    if (layout.size() < 2) return true;
    const Box& acid = layout[0];
    const Box& bleach = layout[1];
    return std::max({acid.left - bleach.right, bleach.left - acid.right, acid.bottom - bleach.top,
                     bleach.bottom - acid.top}) >= 2;
  };
  REQUIRE(bay.lowest_strip() == 4);
  REQUIRE(bay.lowest_strip(kept_apart) == 7);

  const Instance instance = example("apart");
  require_answer(instance, GENERATE(Method::local_search, Method::proof), 7, [&](const Plan& plan) {
    const Layout layout = layout_of(bay, instance, plan);
    for (const Box& box : layout) bay.container.y = std::max(bay.container.y, box.top);
    return bay.accepts(layout) && kept_apart(layout) ? std::optional<double>(bay.container.y) : std::nullopt;
  });
}

TEST_CASE("example: the best balance is no bottom-left packing", "[packing]") {
  const Problem deck{{{2, 2}, {3, 2}, {1, 1}}, {7, 5}};
  const auto imbalance = [](const Layout& layout) {
    const std::vector masses{20, 3, 2};
    double roll = 0;
    double pitch = 0;
    for (std::size_t item = 0; item < layout.size(); ++item) {
      roll += masses[item] * (layout[item].left + layout[item].right - 7) / 2.0;
      pitch += masses[item] * (layout[item].bottom + layout[item].top - 5) / 2.0;
    }
    return std::abs(roll) + std::abs(pitch);
  };
  double least = INFINITY;
  double least_bottom_left = INFINITY;
  deck.fits([&](const Layout& layout) {
    if (layout.size() < deck.items.size()) return true;
    least = std::min(least, imbalance(layout));
    if (!is_loose(deck, layout, 0) && !is_loose(deck, layout, 1) && !is_loose(deck, layout, 2)) {
      least_bottom_left = std::min(least_bottom_left, imbalance(layout));
    }
    return false;
  });
  REQUIRE(least < least_bottom_left);

  const Instance instance = example("balanced");
  const auto checker = [&](const Plan& plan) {
    const Layout layout = layout_of(deck, instance, plan);
    return deck.accepts(layout) ? std::optional(imbalance(layout)) : std::nullopt;
  };
  // Local search finds places away from the corners by chance, which takes more moves.
  require_answer(instance, GENERATE(Method::local_search, Method::proof), least, checker, 30000);
}

TEST_CASE("example: heavy items stand at the door, which takes a third van", "[loading]") {
  Delivery delivery;
  delivery.stops = {{0, 0, 0}, {10, 0, 2}, {10, 3, 3}, {-6, 8, 2}, {-9, 6, 1}};
  delivery.vehicles = 3;
  delivery.capacity = 6;
  delivery.floor = {{{2, 2}, {3, 1}, {1, 2}, {3, 2}, {2, 1}, {2, 2}}, {5, 3}};
  delivery.owners = {1, 1, 2, 3, 3, 4};
  const std::optional<double> without_rule = delivery.least_cost();
  delivery.side_rule = [](int item, const Box& box) { return item == 1 || item == 3 || box.right == 5; };
  REQUIRE(delivery.least_cost() > without_rule);

  const Instance instance = example("door");
  require_answer(instance, GENERATE(Method::local_search, Method::proof), delivery.least_cost(), [&](const Plan& plan) {
    return delivery.cost(plan.routes[0], layout_of(delivery.floor, instance, plan));
  });
}

}  // namespace
}  // namespace seqcp::test::packing
