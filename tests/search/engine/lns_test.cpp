#include "search/engine/lns.hpp"

#include <gecode/minimodel.hh>
#include <gecode/search.hh>

#include "propagators/core/constraints.hpp"
#include "propagators/core/views.hpp"
#include "search/branch/insertion_brancher.hpp"
#include "tests/catch.hpp"
#include "tests/support/harness.hpp"
#include "tests/support/random_data.hpp"

namespace seqcp::test {

namespace {

/// A user's own model: routes, their times and their length.
class Tours : public Gecode::IntMinimizeSpace {
 public:
  Tours(Shape shape, Matrix legs)
      : shape(shape),
        legs(std::move(legs)),
        routes(*this, shape.visits, shape.routes),
        time(*this, shape.nodes(), 0, 200),
        distance(*this, 0, 10000),
        extra(*this, 0, 10000),
        total(expr(*this, distance + extra)) {
    length(*this, routes, this->legs, distance);
    branch(*this, routes);
    Gecode::branch(*this, time, Gecode::INT_VAR_NONE(), Gecode::INT_VAL_MIN());
    Gecode::branch(*this, extra, Gecode::INT_VAL_MIN());
  }
  Tours(Tours& other) : IntMinimizeSpace(other), shape(other.shape), legs(other.legs) {
    routes.update(*this, other.routes);
    time.update(*this, other.time);
    distance.update(*this, other.distance);
    extra.update(*this, other.extra);
    total.update(*this, other.total);
  }

  Gecode::Space* copy() override { return new Tours(*this); }
  Gecode::IntVar cost() const override { return total; }

  void add_times(const std::vector<Lag>& lags = {}) {
    transition_times(*this, routes, time, std::vector<double>(shape.nodes(), 1), legs, lags);
  }
  Routing routing() const { return routing_of(routes.domain().routes()); }

  Shape shape;
  Matrix legs;
  SequenceFamily routes;
  Gecode::IntVarArray time;
  Gecode::IntVar distance;
  Gecode::IntVar extra;
  Gecode::IntVar total;
};

using Rules = std::function<void(Tours&, Random&)>;

std::unique_ptr<Tours> make_tours(Shape shape, Random random, const Rules& rules, Legs legs = Legs::metric) {
  auto tours = std::make_unique<Tours>(shape, random_matrix(shape, random, legs));
  rules(*tours, random);
  return tours;
}

std::unique_ptr<Tours> search(std::unique_ptr<Tours> tours, int moves, std::uint64_t seed = 1) {
  Budget budget;
  budget.moves = moves;
  return lns(std::move(tours), &Tours::routes, budget, seed);
}

void serve_all(Tours& tours, Random& /*random*/) { partition(tours, tours.routes); }

/// -1 if there is no plan.
int optimum(std::unique_ptr<Tours> tours) {
  int least = -1;
  Gecode::BAB<Tours> exact(tours.get());
  while (const std::unique_ptr<Tours> better{exact.next()}) least = better->total.val();
  return least;
}

/// The same rules accept the plan in a fresh space, at the same cost.
void check_plan(const Tours& solved, std::unique_ptr<Tours> fresh) {
  const Routing routing = solved.routing();
  for (int route = 0; route < routing.shape.routes; ++route) {
    for (const auto& [after, node] : routing.legs(route)) {
      if (!fresh->failed() && !fresh->routes[route].has(node)) insert(*fresh, fresh->routes[route], after, node);
    }
    for (int visit = 0; visit < routing.shape.visits; ++visit) {
      if (!routing.served(visit)) exclude(*fresh, fresh->routes[route], visit);
    }
  }
  for (int node = 0; node < routing.shape.nodes(); ++node) rel(*fresh, fresh->time[node] == solved.time[node].val());
  REQUIRE(optimum(std::move(fresh)) == solved.total.val());
}

void check_reaches_optimum(const Rules& rules) {
  for_each_trial(4, {{5, 1}, {6, 2}, {5, 3}, {6, 2}}, [&](Trial& trial) {
    const auto make = [&] { return make_tours(trial.shape, trial.random, rules); };
    const auto solved = search(make(), 300);
    CHECK((solved ? solved->total.val() : -1) == optimum(make()));
    if (solved) check_plan(*solved, make());
  });
}

}  // namespace

TEST_CASE("lns needs no starting plan, and reaches the optimum that BAB proves") {
  SECTION("with a length alone") { check_reaches_optimum(serve_all); }
  SECTION("with loads") {
    check_reaches_optimum([](Tours& tours, Random& random) {
      partition(tours, tours.routes);
      std::vector<double> demands(tours.shape.visits);
      for (double& demand : demands) demand = random.between(1, 4);
      capacity(tours, tours.routes, demands, 18.0 / tours.shape.routes);
    });
  }
  SECTION("with rides, windows and maximum lags") {
    check_reaches_optimum([](Tours& tours, Random& random) {
      partition(tours, tours.routes);
      for (const int pickup : {0, 2}) {
        together(tours, tours.routes, {pickup, pickup + 1});
        before(tours, tours.routes, {pickup, pickup + 1});
        const int open = random.below(15);
        dom(tours, tours.time[pickup], open, open + 10);
      }
      capacity(tours, tours.routes, std::vector<Cargo>{{0, 1, 2}, {2, 3, 2}}, 3);
      tours.add_times({{1, 0, -8}, {3, 2, -8}});
    });
  }
}

TEST_CASE("lns obeys stock constraints") {
  SECTION("on vehicles") {
    check_reaches_optimum([](Tours& tours, Random& /*random*/) {
      partition(tours, tours.routes);
      rel(tours, vehicle(tours, tours.routes, 0) != vehicle(tours, tours.routes, 1));
      rel(tours, vehicle(tours, tours.routes, 2) == 0);
    });
  }
  SECTION("on positions") {
    check_reaches_optimum([](Tours& tours, Random& /*random*/) {
      partition(tours, tours.routes);
      rel(tours, position(tours, tours.routes, 0) == 1);
      rel(tours, position(tours, tours.routes, 1) >= 3);
    });
  }
  SECTION("on neighbours") {
    check_reaches_optimum([](Tours& tours, Random& /*random*/) {
      partition(tours, tours.routes);
      rel(tours, next(tours, tours.routes, 0) == 1);
      rel(tours, next(tours, tours.routes, 2) != 3);
    });
  }
  SECTION("on times, posted after the route constraints") {
    check_reaches_optimum([](Tours& tours, Random& /*random*/) {
      partition(tours, tours.routes);
      tours.add_times();
      rel(tours, tours.time[0] + 4 <= tours.time[1]);
      rel(tours, tours.time[2] <= 8);
    });
  }
  SECTION("in the cost") {
    check_reaches_optimum([](Tours& tours, Random& /*random*/) {
      partition(tours, tours.routes);
      tours.add_times();
      rel(tours, tours.extra == tours.time[0] + 2 * tours.time[1]);
    });
  }
  SECTION("that price a visit's absence") {
    check_reaches_optimum([](Tours& tours, Random& random) {
      Gecode::LinIntExpr lost = 0;
      for (int visit = 0; visit < tours.shape.visits; ++visit) {
        lost = lost + random.between(1, 6) * expr(tours, vehicle(tours, tours.routes, visit) == -1);
      }
      rel(tours, tours.extra == lost);
    });
  }
}

TEST_CASE("lns reaches a plan whose last insertion is a shortcut") {
  // Only the legs of the whole tour are short, so each part of it is longer than the whole.
  const Shape shape{3, 1};
  const Matrix legs(shape.nodes(), [&](int from, int to) {
    const bool on_the_way = (from == shape.start(0) ? 0 : from == 2 ? shape.end(0) : from + 1) == to;
    return on_the_way ? 1 : 10;
  });
  auto tours = std::make_unique<Tours>(shape, legs);
  partition(*tours, tours->routes);
  const auto solved = search(std::move(tours), 50);
  REQUIRE(solved);
  CHECK(solved->routing().stops[0] == std::vector{0, 1, 2});
  CHECK(solved->total.val() == 4);
}

TEST_CASE("lns collects prizes that only stock constraints know of") {
  const auto solved = search(make_tours({30, 1}, Random(1),
                                        [](Tours& tours, Random& /*random*/) {
                                          Gecode::BoolVarArgs absent;
                                          for (int visit = 0; visit < tours.shape.visits; ++visit) {
                                            absent << expr(tours, vehicle(tours, tours.routes, visit) == -1);
                                          }
                                          rel(tours, tours.extra == 20 * sum(absent));
                                        }),
                             5);
  REQUIRE(solved);
  CHECK(solved->extra.val() == 0);
}

TEST_CASE("lns keeps the updates made before it starts") {
  check_reaches_optimum([](Tours& tours, Random& /*random*/) {
    const SequenceVar route = tours.routes[0];
    insert(tours, route, route.start(), 0);
    insert(tours, route, 0, 1);
    not_between(tours, route, 0, 2, 1);
    require(tours, tours.routes[tours.shape.routes - 1], 3);
    partition(tours, tours.routes);
  });
}

TEST_CASE("lns also takes a model that has been propagated") {
  check_reaches_optimum([](Tours& tours, Random& /*random*/) {
    partition(tours, tours.routes);
    tours.add_times();
    rel(tours, tours.time[2] <= 8);
    REQUIRE(tours.status() != Gecode::SS_FAILED);
  });
}

TEST_CASE("lns gives null for a model without a plan") {
  const bool failed_from_the_start = GENERATE(false, true);
  CHECK_FALSE(search(make_tours({4, 2}, Random(1),
                                [&](Tours& tours, Random& /*random*/) {
                                  partition(tours, tours.routes);
                                  capacity(tours, tours.routes, std::vector<double>{2, 2, 2, 2}, 3);
                                  if (failed_from_the_start) tours.fail();
                                }),
                     50));
}

TEST_CASE("lns solves a model without visits") {
  const auto solved = search(make_tours({0, 2}, Random(1), serve_all), 5);
  REQUIRE(solved);
  CHECK(solved->total.val() == 0);
}

TEST_CASE("with a budget of moves, a seed always gives the same plan") {
  const auto plan = [](std::uint64_t seed) {
    const auto solved = search(make_tours({30, 3}, Random(1), serve_all, Legs::arbitrary), 40, seed);
    REQUIRE(solved);
    return solved->routing().text();
  };
  const std::string first = plan(7);
  CHECK(plan(8) != first);
  CHECK(plan(7) == first);
}

TEST_CASE("lns stops at its time limit") {
  Budget budget;
  budget.time_limit = 0.1;
  CHECK(lns(make_tours({6, 2}, Random(1), serve_all), &Tours::routes, budget));
  CHECK(budget.elapsed() >= 0.1);
  CHECK(budget.elapsed() < 5);
}

}  // namespace seqcp::test
