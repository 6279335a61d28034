#include "vars/sequence.hpp"

#include <gecode/search.hh>
#include <sstream>

#include "search/branch/insertion_brancher.hpp"
#include "tests/catch.hpp"
#include "tests/support/test_space.hpp"

namespace seqcp::test {

namespace {

template <class Variable>
std::string printed(const Variable& variable) {
  std::ostringstream out;
  out << variable;
  return out.str();
}

/// A user's own propagator: the route has at most `most` stops.
template <Gecode::PropCond condition>
class AtMost : public Gecode::UnaryPropagator<SequenceView, condition> {
  using Base = Gecode::UnaryPropagator<SequenceView, condition>;

 public:
  AtMost(Gecode::Home home, SequenceView route, int most) : Base(home, route), most_(most) {}
  AtMost(Gecode::Space& home, AtMost& other) : Base(home, other), most_(other.most_) {}

  Gecode::Actor* copy(Gecode::Space& home) override { return new (home) AtMost(home, *this); }

  Gecode::ExecStatus propagate(Gecode::Space& home, const Gecode::ModEventDelta& /*events*/) override {
    const SequenceVar route = this->x0.variable();
    if (std::ssize(route.stops()) > most_) return Gecode::ES_FAILED;
    if (std::ssize(route.stops()) < most_) return Gecode::ES_FIX;
    for (int visit = 0; visit < route.domain().routes().visits(); ++visit) {
      if (!route.has(visit)) GECODE_ME_CHECK(this->x0.exclude(home, visit));
    }
    return home.ES_SUBSUMED(*this);
  }

 private:
  int most_;
};

int count_solutions(TestSpace& space) {
  branch(space, space.family);
  Gecode::DFS<TestSpace> search(&space);
  int count = 0;
  while (const std::unique_ptr<TestSpace> solved{search.next()}) ++count;
  return count;
}

}  // namespace

TEST_CASE("a family numbers its visits, then each route's two ends") {
  TestSpace space({3, 2});
  CHECK(space.family.size() == 2);
  CHECK(space.family.visits() == 3);
  CHECK(space.family.nodes() == 7);
  CHECK(space.family[1].index() == 1);
  CHECK(space.family[1].start() == 5);
  CHECK(space.family[1].end() == 6);
  CHECK(space.domain() == "(0 1 2) | (0 1 2)");
}

TEST_CASE("insert splits a gap, and takes the visit from the other routes") {
  TestSpace space({3, 2});
  const SequenceVar route = space.family[0];
  insert(space, route, route.start(), 1);
  CHECK(space.domain() == "(0 2) 1 (0 2) | (0 2)");
  CHECK(route.has(1));
  CHECK_FALSE(space.family[1].can_have(1));

  SECTION("again in the same place, it changes nothing") {
    insert(space, route, route.start(), 1);
    CHECK(space.domain() == "(0 2) 1 (0 2) | (0 2)");
  }
  SECTION("on a second route, it fails") {
    insert(space, space.family[1], space.family[1].start(), 1);
    CHECK(space.domain() == "failed");
  }
  SECTION("behind the end, it fails") {
    insert(space, route, route.end(), 0);
    CHECK(space.domain() == "failed");
  }
}

TEST_CASE("require ties a visit to the route, and exclude keeps it off") {
  TestSpace space({4, 2});
  space.append(0, {0});
  require(space, space.family[0], 1);
  exclude(space, space.family[0], 2);
  CHECK(space.domain() == "(1! 3) 0 (1! 3) | (2 3)");

  SECTION("a required visit cannot be excluded") { exclude(space, space.family[0], 1); }
  SECTION("nor required elsewhere") { require(space, space.family[1], 1); }
  SECTION("an excluded one cannot be required") { require(space, space.family[0], 2); }
  SECTION("a stop cannot be excluded") { exclude(space, space.family[0], 0); }
  CHECK(space.domain() == "failed");
}

TEST_CASE("not_between bans a stretch, and both halves of a split gap inherit the ban") {
  TestSpace space({5, 1});
  const SequenceVar route = space.family[0];
  space.append(0, {0, 1});
  not_between(space, route, 1, 2, 0);
  CHECK(space.domain() == "(2 3 4) 0 (2 3 4) 1 (2 3 4)");
  not_between(space, route, 0, 2, 1);
  CHECK(space.domain() == "(2 3 4) 0 (3 4) 1 (2 3 4)");
  insert(space, route, 0, 3);
  CHECK(space.domain() == "(2 4) 0 (4) 3 (4) 1 (2 4)");
  CHECK_FALSE(route.can_insert(3, 2));

  SECTION("a banned gap refuses the visit") { insert(space, route, 3, 2); }
  SECTION("a stop inside the stretch fails the space") { not_between(space, route, 0, 3, route.end()); }
  CHECK(space.domain() == "failed");
}

TEST_CASE("a visit's last gaps decide it") {
  TestSpace space({3, 1});
  const SequenceVar route = space.family[0];
  space.append(0, {0});
  not_between(space, route, route.start(), 1, 0);
  CHECK(space.domain() == "(2) 0 (1 2)");

  SECTION("with none, it is excluded") {
    not_between(space, route, 0, 1, route.end());
    CHECK(space.family.domain().excluded(1));
    CHECK(space.domain() == "(2) 0 (2)");
  }
  SECTION("with one, a required visit is inserted") {
    require(space, route, 1);
    CHECK(space.domain() == "(2) 0 (2) 1 (2)");
  }
}

TEST_CASE("a route is assigned once no visit can join it, and a family once all routes are") {
  TestSpace space({2, 2});
  space.append(0, {0});
  CHECK_FALSE(space.family[0].assigned());
  exclude(space, space.family[0], 1);
  CHECK(space.family[0].assigned());
  CHECK_FALSE(space.family[1].assigned());
  CHECK_FALSE(space.family.assigned());
  space.append(1, {1});
  CHECK(space.family[1].assigned());
  CHECK(space.family.assigned());
}

TEST_CASE("a family without visits or without routes is assigned from the start") {
  TestSpace space(GENERATE(Shape{0, 2}, Shape{2, 0}));
  CHECK(space.family.assigned());
  CHECK(count_solutions(space) == 1);
}

TEST_CASE("bans work beyond 64 nodes") {
  TestSpace space({200, 1});
  const SequenceVar route = space.family[0];
  space.append(0, {63, 64, 199});
  not_between(space, route, route.start(), 128, 64);
  not_between(space, route, 199, 128, route.end());
  require(space, route, 128);
  CHECK(space.routing().stops[0] == std::vector{63, 64, 128, 199});
}

TEST_CASE("a clone has its own domain, and outlives its original") {
  auto original = std::make_unique<TestSpace>(Shape{3, 2});
  original->append(0, {0});
  exclude(*original, original->family[1], 1);
  REQUIRE(original->holds());
  const auto clone = original->duplicate();
  original->append(0, {1});
  CHECK(original->domain() == "(2) 0 (2) 1 (2) | (2)");
  original.reset();
  clone->append(1, {2});
  CHECK(clone->domain() == "(1) 0 (1) | () 2 ()");
}

TEST_CASE("a route prints its stops, then the visits that must and may join it") {
  TestSpace space({5, 2});
  space.append(0, {3, 0});
  require(space, space.family[0], 1);
  exclude(space, space.family[0], 4);
  CHECK(printed(space.family[0]) == "[3 0] required {1} possible {2}");
  CHECK(printed(space.family) == "[3 0] required {1} possible {2}, [] possible {2 4}");
  CHECK(printed(SequenceVar(space, 0)) == "[]");
}

TEST_CASE("a user's own propagator runs on a SequenceView") {
  TestSpace space({3, 2});
  // Route 0 is empty beside 16 orders of the other, or has one of 3 visits beside 5 orders.
  constexpr int solutions = 16 + 3 * 5;
  SECTION("on each change") {
    new (space) AtMost<Gecode::Int::PC_INT_BND>(space, space.family[0], 1);
    REQUIRE(space.holds());
    CHECK(count_solutions(*space.duplicate()) == solutions);
    space.append(0, {1});
    CHECK(space.domain() == "() 1 () | (0 2)");
  }
  SECTION("once the route is fixed") {
    new (space) AtMost<Gecode::Int::PC_INT_VAL>(space, space.family[0], 1);
    REQUIRE(space.holds());
    CHECK(count_solutions(*space.duplicate()) == solutions);
    space.append(0, {1, 2});
    CHECK(space.domain() == "(0) 1 (0) 2 (0) | (0)");
    exclude(space, space.family[0], 0);
    CHECK(space.domain() == "failed");
  }
}

TEST_CASE("a node or route that does not exist throws") {
  TestSpace space({3, 2});
  const SequenceVar route = space.family[0];
  CHECK_THROWS_AS(space.family[2], std::out_of_range);
  CHECK_THROWS_AS(space.family[-1], std::out_of_range);
  CHECK_THROWS_WITH(require(space, route, 3), "seqcp: there is no visit 3");
  CHECK_THROWS_AS(exclude(space, route, -1), std::out_of_range);
  CHECK_THROWS_WITH(insert(space, route, 1, 0), "seqcp: node 1 is not on route 0");
  CHECK_THROWS_AS(insert(space, route, 99, 0), std::out_of_range);
  CHECK_THROWS_AS(not_between(space, route, route.start(), 0, space.family[1].end()), std::out_of_range);
  CHECK(space.domain() == "(0 1 2) | (0 1 2)");
  CHECK_THROWS_AS(SequenceFamily(space, -1, 1), std::invalid_argument);
  CHECK(space.duplicate()->domain() == "(0 1 2) | (0 1 2)");
}

TEST_CASE("a reversible domain takes its changes back") {
  TestSpace space({5, 1});
  space.append(0, {0, 1});
  not_between(space, space.family[0], 0, 2, 1);
  const std::string earlier = space.domain();
  Domain& domain = space.family.store().domain();
  const int address = domain.state().reserve(1, 7);
  domain.set_reversible(true);
  const Domain::Mark mark = domain.mark();
  REQUIRE((domain.insert(0, 3) && domain.require(2) && domain.exclude(4)));
  domain.ban(1, 2);
  domain.state().set(address, 8);
  CHECK(space.domain() == "(2!) 0 () 3 () 1 ()");
  domain.undo(mark);
  CHECK(space.domain() == earlier);
  CHECK(domain.state()[address] == 7);
}

TEST_CASE("reopen gives removed visits the freedom that they have in the root") {
  TestSpace space({4, 1});
  space.append(0, {0});
  not_between(space, space.family[0], 0, 1, space.family[0].end());
  Domain& domain = space.family.store().domain();
  const Domain root = domain;
  domain.set_reversible(true);
  REQUIRE((domain.insert(0, 2) && domain.insert(space.family[0].start(), 1) && domain.exclude(3)));
  domain.remove(1);
  domain.reopen(root);
  CHECK(space.domain() == "(1 3) 0 (3) 2 (3)");
}

}  // namespace seqcp::test
