// What keeps a move's work from growing with the instance: neighbours, the vicinity, and reconnections.

#include <algorithm>
#include <array>
#include <set>

#include "propagators/routing/length.hpp"
#include "search/engine/point_tree.hpp"
#include "search/relax/reconnector.hpp"
#include "search/repair/vicinity.hpp"
#include "tests/catch.hpp"
#include "tests/support/random_plane.hpp"

namespace seqcp::test {
namespace {

/// All visits but 0, dealt at random to the first few routes.
struct Fleet {
  Fleet(int visits, int routes, int used, const Matrix& legs, Random& random)
      : domain(visits, routes), network(domain.state()) {
    const std::vector measures(routes, Length::Route{legs, 2});
    network.add(domain.state(), std::make_shared<Length>(domain.state(), domain.routes(), measures));
    domain.set_reversible(true);
    for (int visit = 1; visit < visits; ++visit) {
      const int route = random.below(used);
      REQUIRE(domain.insert(domain.routes().order(route)[random.below(domain.routes().size(route) + 1)], visit));
    }
    REQUIRE(network.start(domain));
    requests.emplace(network, domain);
  }

  Domain domain;
  Network network;
  std::optional<Requests> requests;
};

}  // namespace

TEST_CASE("PointTree finds points as near as a plain search does") {
  Random random(1);
  const Plane plane = random_plane(GENERATE(1, 9, 300), GENERATE(1, 6, 1000), random);
  const PointTree tree(plane.points);
  for (int point = 0; point < std::ssize(plane.points); point += 7) {
    const std::size_t count = random.below(40);
    std::vector<double> expected;
    for (int other = 0; other < std::ssize(plane.points); ++other) {
      if (other != point) expected.push_back(plane.distance(point, other));
    }
    std::ranges::sort(expected);
    expected.resize(std::min(count, expected.size()));
    const std::vector<int> nearest = tree.nearest(point, count);
    std::vector<double> found(nearest.size());
    std::ranges::transform(nearest, found.begin(), [&](int other) { return plane.distance(point, other); });
    std::ranges::sort(found);
    REQUIRE(found == expected);
    REQUIRE(std::set(nearest.begin(), nearest.end()).size() == nearest.size());
    REQUIRE(std::ranges::count(nearest, point) == 0);
  }
}

TEST_CASE("a visit looks at the routes of its neighbours and of the holes, and sooner or later at every route") {
  Random random(2);
  constexpr int routes = 60;
  Fleet fleet(600, routes, 50, Matrix(random_plane(600 + 2 * routes, 1000, random)), random);
  const Routes& placed = fleet.domain.routes();
  Vicinity vicinity(*fleet.requests, placed, random);
  vicinity.set_holes(std::array{0, 77});
  const bool may_open = GENERATE(true, false);
  std::set<int> ever;
  std::vector<Stretch> stretches;
  for (int round = 0; round < 600; ++round) {
    vicinity.list_routes(0, Routes::nowhere, may_open, stretches);
    std::set<int> listed;
    for (const Stretch& stretch : stretches) listed.insert(stretch.route);
    REQUIRE(listed.size() == stretches.size());
    REQUIRE(listed.size() < 20);
    REQUIRE(listed.contains(placed.route_of(77)));
    REQUIRE(listed.contains(placed.route_of(fleet.requests->neighbours(0)[5])));
    REQUIRE(std::ranges::count_if(listed, [&](int route) { return !placed.used(route); }) == (may_open ? 1 : 0));
    ever.merge(listed);
  }
  CHECK(ever.size() == (may_open ? routes : 50));
}

TEST_CASE("on a long route a visit looks only beside its neighbours and into the holes") {
  Random random(3);
  Fleet fleet(2000, 1, 1, Matrix(random_plane(2002, 1000, random)), random);
  const Routes& routes = fleet.domain.routes();
  Vicinity vicinity(*fleet.requests, routes, random);
  vicinity.set_holes(std::array{routes.order(0)[700]});
  std::vector<Stretch> stretches{{0, 3, 1990}};
  vicinity.focus(0, 1, stretches);
  std::multiset<int> gaps;
  for (const Stretch& stretch : stretches) {
    for (int gap = stretch.first; gap <= stretch.last; ++gap) gaps.insert(gap);
  }
  CHECK(gaps.size() < 200);
  CHECK(std::ranges::adjacent_find(gaps) == gaps.end());
  CHECK((*gaps.begin() >= 3 && *gaps.rbegin() <= 1990));
  const int beside = routes.position(fleet.requests->neighbours(0).front());
  CHECK((gaps.contains(700) && gaps.contains(beside - 1) && gaps.contains(beside)));
}

TEST_CASE("a reconnection costs less than its allowance, and a series of them untangles a route") {
  Random random(4);
  const Plane plane = random_plane(62, 1000, random);
  const double uphill = GENERATE(0, 1);
  const auto leg = [&](int from, int to) { return plane.leg(from, to) + (from < to ? uphill * (from * to % 9) : 0); };
  Fleet fleet(60, 1, 1, Matrix(62, leg), random);
  Domain& domain = fleet.domain;
  Reconnector reconnector(*fleet.requests, domain.routes(), random);
  const double tangled = domain.state()[address::cost];
  for (int step = 0; step < 1000; ++step) {
    const double allowance = step < 500 ? 10 : 0;
    const Splice* splice = reconnector.find(random.between(1, 59), allowance);
    if (splice == nullptr) continue;
    const double before = domain.state()[address::cost];
    domain.remove(splice->visits);
    REQUIRE(domain.insert_block(splice->after, splice->visits));
    REQUIRE(fleet.network.start(domain));
    REQUIRE(domain.state()[address::cost] < before + allowance + 1e-6);
  }
  CHECK(domain.state()[address::cost] < tangled / 3);
}

}  // namespace seqcp::test
