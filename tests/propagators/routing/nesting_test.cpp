#include "tests/support/nesting.hpp"

#include "propagators/core/constraints.hpp"
#include "propagators/core/posting.hpp"
#include "tests/catch.hpp"
#include "tests/support/harness.hpp"

namespace seqcp::test {

namespace {

void post_successions(TestSpace& space, const Succession::Table& table) {
  post<Succession>(space, space.family, [&](RouteState& state) { return Succession(state, table); });
}

}  // namespace

TEST_CASE("nested keeps exactly the routes on which no two pairs cross") {
  for_each_trial(10, {{4, 1}, {4, 2}, {5, 1}, {5, 2}, {6, 1}}, [](Trial& trial) {
    const std::vector<int> visits = trial.some_visits(trial.shape.visits);
    Pairs pairs;
    for (std::size_t second = 1; second < visits.size(); second += 2)
      pairs.emplace_back(visits[second - 1], visits[second]);
    trial.check([&](TestSpace& space) { nested(space, space.family, pairs); },
                [&](const Routing& routing) { return none_cross(routing, pairs); });
  });
}

TEST_CASE("nested keeps a visit within the pair that holds its partner, but only on that route") {
  TestSpace space({4, 2});
  nested(space, space.family, {{0, 1}, {2, 3}});
  SECTION("inside") {
    space.append(0, {0, 2, 1});
    CHECK(space.domain() == "() 0 (3) 2 (3) 1 () | (3)");
  }
  SECTION("outside") {
    space.append(0, {2, 1, 0});
    CHECK(space.domain() == "(3) 2 (3) 1 () 0 (3) | (3)");
  }
}

TEST_CASE("nested refuses a visit in two pairs, and a node that is no visit") {
  TestSpace space({3, 1});
  CHECK_THROWS_AS(nested(space, space.family, {{0, 1}, {1, 2}}), std::invalid_argument);
  CHECK_THROWS_AS(nested(space, space.family, {{0, 3}}), std::out_of_range);
  CHECK_THROWS_AS(nested(space, space.family, {{-1, 0}}), std::out_of_range);
}

TEST_CASE("Succession keeps exactly the routes whose legs it allows") {
  for_each_trial([](Trial& trial) {
    const Succession::Table table = random_successions(trial.shape, trial.random, 0.65);
    trial.check([&](TestSpace& space) { post_successions(space, table); },
                [&](const Routing& routing) { return keeps_successions(routing, table); });
  });
}

TEST_CASE("Succession fails a forbidden leg once no visit can come between its ends") {
  TestSpace space({3, 1});
  post_successions(space, {.kinds = {0, 1, 1, 1, 1}, .follows = {{1, 0, 1, 1, 1}, {1, 1, 1, 1, 1}}, .routes = {1}});
  space.append(0, {0, 1});
  CHECK(space.holds());
  not_between(space, space.family[0], 0, 2, 1);
  CHECK_FALSE(space.holds());
}

}  // namespace seqcp::test
