#include <cmath>
#include <gecode/search.hh>

#include "propagators/core/constraints.hpp"
#include "propagators/core/views.hpp"
#include "search/branch/insertion_brancher.hpp"
#include "tests/catch.hpp"
#include "tests/support/definitions.hpp"
#include "tests/support/test_space.hpp"

namespace seqcp::test {

namespace {

/// Visits along one road, with every route's ends at 0.
Matrix road(const TestSpace& space, std::vector<double> places) {
  places.resize(space.family.nodes());
  return {space.family.nodes(), [&](int from, int to) { return std::abs(places[from] - places[to]); }};
}

void post_times(TestSpace& space, const Matrix& travel, const std::vector<Lag>& lags = {}, int horizon = 100) {
  space.watch(Gecode::IntVarArgs(space, space.family.nodes(), 0, horizon));
  transition_times(space, space.family, space.values, std::vector<double>(space.family.nodes()), travel, lags);
}

Range bounds(const Gecode::IntVar& variable) { return {variable.min(), variable.max()}; }

}  // namespace

TEST_CASE("partition requires every visit, and inserts one that has a single gap") {
  TestSpace space({3, 2});
  partition(space, space.family);
  CHECK(space.domain() == "(0! 1! 2!) | (0! 1! 2!)");
  exclude(space, space.family[0], 1);
  CHECK(space.domain() == "(0! 2!) | (0! 2!) 1 (0! 2!)");
}

TEST_CASE("disjoint takes one route's stops from the other") {
  TestSpace space({3, 1});
  const SequenceVar other(space, 2);
  disjoint(space, {space.family[0], other});
  insert(space, other, other.start(), 1);
  space.append(0, {2, 0});
  CHECK(space.domain() == "() 2 () 0 ()");
  CHECK_FALSE(other.can_have(0));
}

TEST_CASE("together draws a visit to its companion, and bans what the companion cannot reach") {
  TestSpace space({4, 2});
  together(space, space.family, {0, 1});
  together(space, space.family, {2, 3});
  space.append(0, {0});
  exclude(space, space.family[0], 2);
  CHECK(space.domain() == "(1!) 0 (1!) | (2 3)");
}

TEST_CASE("before keeps each visit on its own side") {
  TestSpace space({4, 2});
  before(space, space.family, {0, 1, 2});
  space.append(0, {3, 1});
  CHECK(space.domain() == "(0) 3 (0) 1 (2) | (0 2)");
}

TEST_CASE("capacity bans the routes where a demand does not fit") {
  TestSpace space({4, 2});
  capacity(space, space.family, std::vector<double>{6, 4, 5, 11}, 10);
  space.append(0, {0});
  CHECK(space.domain() == "(1) 0 (1) | (1 2)");
}

TEST_CASE("capacity keeps a ride clear of a full stretch") {
  TestSpace space({4, 1});
  capacity(space, space.family, std::vector<Cargo>{{0, 1, 2}, {2, 3, 2}}, 3);
  SECTION("a pickup avoids it") {
    space.append(0, {0, 1});
    CHECK(space.domain() == "(2 3) 0 (3) 1 (2 3)");
  }
  SECTION("a drop comes ahead of it") {
    space.append(0, {2, 0, 1});
    before(space, space.family, {2, 3});
    CHECK(space.domain() == "() 2 (3) 0 () 1 ()");
  }
  SECTION("a pickup comes behind it") {
    space.append(0, {0, 1, 3});
    CHECK(space.domain() == "() 0 () 1 (2) 3 (2)");
  }
}

TEST_CASE("length bounds the total, and bans detours that are too long") {
  TestSpace space({4, 1});
  const Gecode::IntVar total(space, 0, 100);
  length(space, space.family, road(space, {2, 6, 4, 9}), total);
  space.append(0, {0, 1});
  REQUIRE(space.holds());
  CHECK(bounds(total) == Range{12, 100});

  SECTION("a required visit adds its least detour") {
    require(space, space.family[0], 3);
    REQUIRE(space.holds());
    CHECK(bounds(total) == Range{18, 100});
  }
  SECTION("a limit leaves the gaps on the way") {
    rel(space, total, Gecode::IRT_LQ, 15);
    CHECK(space.domain() == "() 0 (2) 1 (2)");
  }
}

TEST_CASE("a forbidden leg stands while a visit can still come between") {
  TestSpace space({3, 1});
  const Matrix legs(5, [](int from, int to) { return from == 0 && to == 1 ? infinity : 1; });
  SECTION("in length") { length(space, space.family, legs, Gecode::IntVar(space, 0, 100)); }
  SECTION("in transition_times") { post_times(space, legs); }
  space.append(0, {0, 1});
  CHECK(space.domain() == "(2) 0 (2) 1 (2)");
  not_between(space, space.family[0], 0, 2, 1);
  CHECK(space.domain() == "failed");
}

TEST_CASE("transition_times pushes times along the route, and bans gaps that are too tight") {
  TestSpace space({4, 1});
  post_times(space, road(space, {10, 20, 15, 40}));
  space.append(0, {0, 1});
  rel(space, space.values[1], Gecode::IRT_LQ, 25);
  rel(space, space.values[2], Gecode::IRT_LQ, 20);
  CHECK(space.domain() == "() 0 (2) 1 (3)");
  CHECK(bounds(space.values[0]) == Range{10, 15});
  CHECK(bounds(space.values[1]) == Range{20, 25});
  CHECK(bounds(space.values[space.family[0].end()]) == Range{40, 100});
  // A visit that may stay unserved keeps all of its times.
  CHECK(bounds(space.values[3]) == Range{0, 100});
}

TEST_CASE("a maximum lag delays a pickup, and keeps its drop near") {
  TestSpace space({3, 1});
  post_times(space, road(space, {10, 20, 50}), {{1, 0, -15}}, 200);
  space.append(0, {0, 2});
  before(space, space.family, {0, 1});
  dom(space, space.values[0], 10, 40);
  dom(space, space.values[1], 50, 200);
  CHECK(space.domain() == "() 0 (1) 2 ()");
  require(space, space.family[0], 1);
  CHECK(space.domain() == "() 0 () 1 () 2 ()");
  CHECK(bounds(space.values[0]) == Range{35, 40});
}

TEST_CASE("a lag binds across routes") {
  TestSpace space({3, 2});
  post_times(space, road(space, {30, 5, 10}), {{0, 1, 20}});
  space.append(0, {0});
  space.append(1, {1});
  rel(space, space.values[2], Gecode::IRT_LQ, 20);
  CHECK(space.domain() == "(2) 0 () | (2) 1 ()");
  CHECK(bounds(space.values[1]) == Range{50, 95});
}

TEST_CASE("a positive cycle of lags fails at once, however long the horizon") {
  TestSpace space({2, 1});
  post_times(space, road(space, {10, 20}), {{1, 0, -9}}, Gecode::Int::Limits::max);
  space.append(0, {0, 1});
  Gecode::StatusStatistics statistics;
  CHECK(space.status(statistics) == Gecode::SS_FAILED);
  CHECK(statistics.propagate < 5);
}

TEST_CASE("search over times and routes finds each schedule once, whichever goes first") {
  TestSpace space({2, 1});
  post_times(space, road(space, {1, 1}), {}, 3);
  partition(space, space.family);
  if (GENERATE(false, true)) branch(space, space.family);
  Gecode::branch(space, space.values, Gecode::INT_VAR_NONE(), Gecode::INT_VAL_MAX());
  branch(space, space.family);
  Gecode::DFS<TestSpace> search(&space);
  int count = 0;
  while (const std::unique_ptr<TestSpace> solved{search.next()}) ++count;
  // Two orders, each with one spare minute: it is spent before one of the four nodes, or not at all.
  CHECK(count == 2 * 5);
}

TEST_CASE("travel times that are not whole are rounded up on each leg") {
  TestSpace space({2, 1});
  post_times(space, road(space, {0.5, 1}));
  space.append(0, {0, 1});
  REQUIRE(space.holds());
  CHECK(bounds(space.values[0]) == Range{1, 98});
  CHECK(bounds(space.values[1]) == Range{2, 99});
}

TEST_CASE("views and the domain prune each other") {
  TestSpace space({4, 2});
  space.append(0, {0, 1});
  SECTION("vehicle") {
    const Gecode::IntVar view = vehicle(space, space.family, 2);
    exclude(space, space.family[0], 2);
    REQUIRE(space.holds());
    CHECK_FALSE(view.in(0));
    rel(space, view, Gecode::IRT_GQ, 0);
    CHECK(space.domain() == "(3) 0 (3) 1 (3) | (3) 2 (3)");
    CHECK(view.val() == 1);
  }
  SECTION("position") {
    const Gecode::IntVar view = position(space, space.family, 0);
    REQUIRE(space.holds());
    CHECK(bounds(view) == Range{1, 3});
    rel(space, view, Gecode::IRT_EQ, 1);
    rel(space, position(space, space.family, 2), Gecode::IRT_LQ, 2);
    CHECK(space.domain() == "() 0 (2 3) 1 (3) | (2 3)");
  }
  SECTION("next") {
    const Gecode::IntVar view = next(space, space.family, 0);
    REQUIRE(space.holds());
    CHECK(bounds(view) == Range{1, 3});
    rel(space, view, Gecode::IRT_EQ, 1);
    CHECK(space.domain() == "(2 3) 0 () 1 (2 3) | (2 3)");
  }
}

TEST_CASE("a constraint posted in a clone leaves the original alone") {
  TestSpace space({3, 1});
  before(space, space.family, {0, 1});
  space.append(0, {0});
  REQUIRE(space.holds());
  const auto clone = space.duplicate();
  before(*clone, clone->family, {2, 0});
  CHECK(clone->domain() == "(2) 0 (1)");
  space.append(0, {1});
  CHECK(space.domain() == "(2) 0 (2) 1 (2)");
}

TEST_CASE("arguments that do not fit throw, and leave the space usable") {
  TestSpace space({2, 1});
  const SequenceFamily family = space.family;
  const Matrix legs = road(space, {1, 2});
  const Matrix small(3, [](int, int) { return 1; });
  const Gecode::IntVarArgs time(space, 4, 0, 9);
  const std::vector<double> service(4);
  CHECK_THROWS_AS(Matrix(2, [](int, int) { return -1; }), std::invalid_argument);
  CHECK_THROWS_AS(Matrix(2, [](int, int) { return std::nan(""); }), std::invalid_argument);
  CHECK_THROWS_AS(together(space, family, {0, 2}), std::out_of_range);
  CHECK_THROWS_AS(before(space, family, {-1, 0}), std::out_of_range);
  CHECK_THROWS_WITH(capacity(space, family, std::vector<double>{1}, 1), "seqcp: demands has 1 entries, not 2");
  CHECK_THROWS_AS(capacity(space, family, std::vector<double>{1, -1}, 1), std::invalid_argument);
  CHECK_THROWS_AS(capacity(space, family, std::vector<Cargo>{{0, 2, 1}}, 1), std::out_of_range);
  CHECK_THROWS_AS(capacity(space, family, std::vector<Cargo>{{0, 1, std::nan("")}}, 1), std::invalid_argument);
  CHECK_THROWS_AS(capacity(space, family, std::vector<Cargo>{{0, 1, -infinity}}, 1), std::invalid_argument);
  CHECK_THROWS_AS(length(space, family, small, time[0]), std::invalid_argument);
  CHECK_THROWS_AS(length(space, family, road(space, {0.5, 1}), time[0]), std::invalid_argument);
  CHECK_THROWS_AS(transition_times(space, family, {time[0]}, service, legs), std::invalid_argument);
  CHECK_THROWS_AS(transition_times(space, family, time, {0, 0, -1, 0}, legs), std::invalid_argument);
  CHECK_THROWS_AS(transition_times(space, family, time, service, small), std::invalid_argument);
  CHECK_THROWS_AS(transition_times(space, family, time, service, legs, {{0, 4, 1}}), std::out_of_range);
  CHECK_THROWS_AS(vehicle(space, family, 2), std::out_of_range);
  CHECK(space.domain() == "(0 1)");
}

}  // namespace seqcp::test
