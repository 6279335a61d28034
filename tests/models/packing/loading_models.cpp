#include <random>

#include "tests/catch.hpp"
#include "tests/models/packing/packing_solving.hpp"

namespace seqcp::test::packing {
namespace {

Delivery random_delivery(int seed, int customers) {
  std::mt19937 dice(seed);
  const auto between = [&](int low, int high) { return low + static_cast<int>(dice() % (high - low + 1)); };
  Delivery delivery;
  delivery.vehicles = between(2, 3);
  delivery.capacity = between(7, 12);
  delivery.floor.container = {4, 4};
  delivery.stops.emplace_back();
  for (int stop = 1; stop <= customers; ++stop) {
    delivery.stops.push_back({1.0 * between(-20, 20), 1.0 * between(0, 20), 1.0 * between(1, 5)});
    for (int left = between(1, 2); left > 0; --left) {
      const int length = between(1, 3);
      delivery.floor.items.push_back({length, between(length == 1 ? 2 : 1, length == 3 ? 2 : 3)});
      delivery.owners.push_back(stop);
    }
  }
  return delivery;
}

/// One van, whose floor four blocks and a square fill only as a pinwheel. The square must leave second.
Delivery pinwheel() {
  Delivery delivery;
  delivery.vehicles = 1;
  delivery.stops = {{0, 0, 0}, {0, 10, 0}, {10, 10, 0}, {10, 0, 0}};
  delivery.floor = {{{3, 2}, {2, 3}, {1, 1}, {3, 2}, {2, 3}}, {5, 5}};
  delivery.owners = {1, 1, 3, 2, 2};
  return delivery;
}

void require_loading(const Delivery& delivery, Method method) {
  const Instance instance = instance_of("2l-cvrp", data_of(delivery));
  require_answer(instance, method, delivery.least_cost(), [&](const Plan& plan) {
    return delivery.cost(plan.routes[0], layout_of(delivery.floor, instance, plan));
  });
}

TEST_CASE("the loading checker refuses each fault", "[loading]") {
  Delivery delivery;
  delivery.stops = {{0, 0, 0}, {3, 0, 1}, {3, 4, 1}};
  delivery.vehicles = 1;
  delivery.capacity = 2;
  delivery.floor = {{{1, 1}, {1, 1}}, {2, 1}};
  delivery.owners = {1, 2};
  const Layout layout{box_at({1, 1}, 0, 0, false), box_at({1, 1}, 1, 0, false)};
  CHECK(delivery.cost({{1, 2}}, layout) == 12);
  CHECK_FALSE(delivery.cost({{1}}, layout));
  CHECK_FALSE(delivery.cost({{1}, {2}}, layout));
  CHECK_FALSE(delivery.cost({{1, 2}}, {layout[0], layout[0]}));
  delivery.sequential = true;
  CHECK_FALSE(delivery.cost({{1, 2}}, layout));
  CHECK(delivery.cost({{2, 1}}, layout) == 12);
  delivery.capacity = 1;
  CHECK_FALSE(delivery.cost({{2, 1}}, layout));
}

TEST_CASE("cvrp agrees with brute force", "[loading]") {
  const Method method = GENERATE(Method::local_search, Method::proof);
  const int seed = GENERATE(range(1, 16));
  CAPTURE(seed);
  Delivery delivery = random_delivery(seed, 6);
  const Instance instance = instance_of("cvrp", data_of(delivery, false));
  delivery.floor.items.clear();
  delivery.owners.clear();
  require_answer(instance, method, delivery.least_cost(),
                 [&](const Plan& plan) { return delivery.cost(plan.routes[0], {}); });
}

TEST_CASE("2l-cvrp agrees with brute force in each variant", "[loading]") {
  const Method method = GENERATE(Method::local_search, Method::proof);
  const int seed = GENERATE(range(1, 13));
  Delivery delivery = random_delivery(seed, 4);
  delivery.floor.rotation = GENERATE(false, true);
  delivery.sequential = GENERATE(false, true);
  CAPTURE(seed, delivery.floor.rotation, delivery.sequential);
  require_loading(delivery, method);
}

TEST_CASE("the order of unloading can rule out the shortest route", "[loading]") {
  Delivery delivery = pinwheel();
  REQUIRE(delivery.least_cost() == 40);
  delivery.sequential = true;
  REQUIRE(delivery.least_cost() > 40);
  require_loading(delivery, GENERATE(Method::local_search, Method::proof));
}

TEST_CASE("the search builds every rule of 2l-cvrp into its plans", "[loading]") {
  Delivery delivery = random_delivery(1, 4);
  delivery.vehicles = 4;
  delivery.floor.rotation = GENERATE(false, true);
  delivery.sequential = GENERATE(false, true);
  require_fast_levels(instance_of("2l-cvrp", data_of(delivery)));
}

}  // namespace
}  // namespace seqcp::test::packing
