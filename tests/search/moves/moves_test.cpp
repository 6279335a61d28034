#include "propagators/core/constraints.hpp"
#include "propagators/core/posting.hpp"
#include "propagators/routing/length.hpp"
#include "propagators/routing/nesting.hpp"
#include "propagators/timing/timing.hpp"
#include "search/engine/neighbourhood_search.hpp"
#include "tests/catch.hpp"
#include "tests/support/definitions.hpp"
#include "tests/support/harness.hpp"
#include "tests/support/nesting.hpp"
#include "tests/support/random_data.hpp"

// In the engine's namespace, where SEQCP_MOVE declares the factories.
namespace seqcp {
namespace {

enum class Visits : std::uint8_t { single, nested_pairs };

/// Runs the move alone from a poor plan with times. Each plan must hold at the cost that the search believes, and the
/// move must improve on the first.
void check_move(MoveFactory move, Visits kind = Visits::single) {
  const test::Shape shape{48, 2};
  Random random(1);
  const std::vector<Length::Route> measures(shape.routes,
                                            {test::random_matrix(shape, random, test::Legs::arbitrary), 1});
  Timetable table{.travel = std::vector<Matrix>(shape.routes, measures[0].legs),
                  .service = std::vector<double>(shape.nodes(), 1),
                  .windows = std::vector<Timetable::Interval>(shape.nodes(), {0, 1000}),
                  .holes = {},
                  .lags = {},
                  .costs = {},
                  .trips = {},
                  .leg_times = {}};
  std::vector<std::pair<int, int>> pairs;
  for (int visit = 0; kind == Visits::nested_pairs && visit < shape.visits; visit += 2)
    pairs.emplace_back(visit, visit + 1);

  auto root = std::make_unique<test::TestSpace>(shape);
  const Routes& routes = root->family.domain().routes();
  partition(*root, root->family);
  post<Length>(*root, root->family, [&](RouteState& state) { return Length(state, routes, measures); });
  post<Timing>(*root, root->family, [&](RouteState& state) { return Timing(state, routes, table); });
  for (const auto& [first, second] : pairs) {
    together(*root, root->family, {first, second});
    before(*root, root->family, {first, second});
  }
  if (!pairs.empty())
    post<Nesting>(*root, root->family, [&](RouteState& state) { return Nesting(state, routes, pairs); });

  const Subject subject{[](Gecode::Space& space) { return static_cast<test::TestSpace&>(space).family; }, {}, {}};
  NeighbourhoodSearch search(std::move(root), subject, 1, {&move, 1});
  std::vector<std::vector<int>> in_order(shape.routes);
  for (int visit = 0; visit < shape.visits; ++visit) in_order[visit * shape.routes / shape.visits].push_back(visit);
  search.adopt(in_order);
  search.construct({});
  const Standing first = search.best().standing;
  constexpr int moves = 200;
  for (int made = 0; made < moves; ++made) {
    search.move(1.0 * made / moves);
    const test::Routing routing = test::routing_of(search.current().routes());
    REQUIRE(test::none_cross(routing, pairs));
    REQUIRE(test::judge(routing, measures).cost == Approx(total_cost(search.current().state())[0]));
  }
  CHECK(first.complete());
  CHECK(search.best().standing < first);
}

}  // namespace

TEST_CASE("string removal improves a plan") { check_move(SEQCP_MOVE(string_removal)); }
TEST_CASE("related removal improves a plan") { check_move(SEQCP_MOVE(related_removal)); }
TEST_CASE("random removal improves a plan") { check_move(SEQCP_MOVE(random_removal)); }
TEST_CASE("route removal improves a plan") { check_move(SEQCP_MOVE(route_removal)); }
TEST_CASE("time slice removal improves a plan") { check_move(SEQCP_MOVE(time_slice_removal)); }
TEST_CASE("tail exchange improves a plan") {
  check_move(SEQCP_MOVE(tail_exchange), GENERATE(Visits::single, Visits::nested_pairs));
}
TEST_CASE("block relocation improves a plan") { check_move(SEQCP_MOVE(block_relocation)); }
TEST_CASE("nest splitting improves a plan") { check_move(SEQCP_MOVE(nest_splitting), Visits::nested_pairs); }
TEST_CASE("reconnection improves a plan") { check_move(SEQCP_MOVE(reconnection)); }

}  // namespace seqcp
