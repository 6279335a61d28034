#pragma once

#include "propagators/core/network.hpp"
#include "propagators/timing/timing.hpp"
#include "tests/catch.hpp"
#include "tests/support/harness.hpp"
#include "tests/support/random_data.hpp"

namespace seqcp::test {

/// A Timing alone, as local search holds it.
struct TimedRoutes {
  TimedRoutes(Shape shape, const Timetable& table)
      : domain(shape.visits, shape.routes),
        network(domain.state()),
        timing(std::make_shared<Timing>(domain.state(), domain.routes(), table)) {
    network.add(domain.state(), timing);
    domain.set_reversible(true);
    REQUIRE(network.start(domain));
  }

  const Routes& routes() const { return domain.routes(); }
  double cost() const { return domain.state()[address::cost]; }
  double chosen(int node) const { return domain.state()[timing->chosen_address() + node]; }
  int random_gap(Random& random, int route) const {
    return routes().order(route)[random.between(0, routes().size(route))];
  }

  /// Inserts the visit somewhere or removes it. `meanwhile` stands for the trackers that run first.
  template <class Meanwhile>
  bool toggle(int visit, Random& random, Meanwhile meanwhile) {
    const bool leaves = routes().placed(visit);
    const int route = leaves ? routes().route_of(visit) : random.below(routes().count());
    if (leaves) domain.remove(visit);
    if (!leaves) REQUIRE(domain.insert(random_gap(random, route), visit));
    Change change{.inserted = {}, .removed = {}, .routes = {&route, 1}, .loosened = leaves};
    (leaves ? change.removed : change.inserted) = {&visit, 1};
    change.state_mark = domain.state().mark();
    meanwhile(route);
    return network.update(domain, change);
  }

  /// By gap. Pricing them all at once may leave lower prices, but not for the cheapest.
  std::vector<double> prices(const Candidate& candidate, int route) const {
    std::vector<double> at_once(routes().size(route) + 1);
    std::vector<double> prices = at_once;
    const auto price = [&](const Stretch& stretch) { timing->price(domain, candidate, {&stretch, 1}); };
    for (int gap = 0; gap <= routes().size(route); ++gap) price({route, gap, gap, prices.data()});
    price({route, 0, routes().size(route), at_once.data()});
    REQUIRE(std::ranges::equal(at_once, prices, std::less_equal<>()));
    REQUIRE(std::ranges::min(at_once) == std::ranges::min(prices));
    return prices;
  }

  /// Of inserting each visit behind its node, in this order; infinite if that fails.
  double rise_of(const std::vector<std::pair<int, int>>& insertions) {
    const Domain::Mark mark = domain.mark();
    const double before = cost();
    for (const auto& [after, visit] : insertions) REQUIRE(domain.insert(after, visit));
    const double rise = network.update_fresh(domain) ? cost() - before : infinity;
    domain.undo(mark);
    return rise;
  }

  Domain domain;
  Network network;
  std::shared_ptr<Timing> timing;
};

}  // namespace seqcp::test
