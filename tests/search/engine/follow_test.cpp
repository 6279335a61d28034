#include "propagators/core/constraints.hpp"
#include "propagators/core/posting.hpp"
#include "propagators/routing/length.hpp"
#include "search/engine/neighbourhood_search.hpp"
#include "tests/catch.hpp"
#include "tests/support/harness.hpp"
#include "tests/support/random_data.hpp"

namespace seqcp::test {

TEST_CASE("a search goes on from another's plan only if that is better than its own best") {
  constexpr int visits = 30;
  Random random(1);
  const Matrix legs = random_matrix({visits, 1}, random, Legs::arbitrary);
  const auto make_root = [&] {
    auto root = std::make_unique<TestSpace>(Shape{visits, 1});
    partition(*root, root->family);
    post<Length>(*root, root->family, [&](RouteState& state) {
      return Length(state, root->family.domain().routes(), {Length::Route{legs, 1}});
    });
    return root;
  };
  const Subject subject{[](Gecode::Space& space) { return static_cast<TestSpace&>(space).family; }, {}, {}};
  NeighbourhoodSearch leader(make_root(), subject, 1);
  NeighbourhoodSearch follower(make_root(), subject, 2);
  leader.construct({});
  follower.construct({});
  const Routing first = routing_of(follower.current().routes());
  for (int move = 0; move < 1000; ++move) leader.move(move / 1000.0);
  const Routing best = routing_of(leader.best().domain->routes());
  REQUIRE(leader.best().standing < follower.best().standing);

  follower.follow(best.stops, {});
  CHECK(routing_of(follower.current().routes()).stops == best.stops);
  CHECK(follower.best().standing.cost[0] == leader.best().standing.cost[0]);
  follower.follow(first.stops, {});
  CHECK(routing_of(follower.current().routes()).stops == best.stops);
}

}  // namespace seqcp::test
