#include <algorithm>

#include "search/repair/inserter.hpp"
#include "tests/search/scenario.hpp"

namespace seqcp::test {

namespace {

const std::vector<Shape> shapes{{4, 1}, {6, 2}, {5, 3}, {8, 3}};

Extra each_extra() { return GENERATE(Extra::none, Extra::nesting, Extra::successions, Extra::set_downs); }

}  // namespace

TEST_CASE("after insertions, removals and undos, update agrees with the definition and with a fresh start") {
  const Extra extra = each_extra();
  CAPTURE(extra);
  for_each_trial(120, shapes, [&](Trial& trial) {
    Random& random = trial.random;
    const Legs legs = random.chance(0.5) ? Legs::metric : random_legs(random);
    // An insertion only tightens times, so one that shortens a route does not give the saved time back at once.
    const bool exact = legs == Legs::metric;
    Scenario scenario(trial, {legs, random.chance(0.5), extra});
    Domain& domain = scenario.domain;
    const bool starts = scenario.network.start(domain);
    REQUIRE(starts == scenario.verdict().holds);
    if (!starts) return;
    const Requests requests(scenario.network, domain);
    std::vector<Domain::Mark> marks;
    for (int step = 0; step < 40; ++step) {
      const std::string earlier = routing_of(domain.routes()).text();
      bool holds = true;
      if (!marks.empty() && random.chance(0.1)) {
        marks.resize(random.between(1, static_cast<int>(marks.size())));
        domain.undo(marks.back());
      } else {
        marks.push_back(domain.mark());
        holds = scenario.toggle(requests[random.below(requests.size())]);
      }
      CAPTURE(step, earlier, routing_of(domain.routes()).text());
      const Verdict verdict = scenario.verdict();
      Domain fresh = domain;
      if (exact || holds) REQUIRE(holds == verdict.holds);
      REQUIRE(scenario.network.start(fresh) == verdict.holds);
      if (holds) {
        scenario.check_state(domain.state(), verdict, exact);
        scenario.check_state(fresh.state(), verdict);
      } else {
        domain.undo(marks.back());
      }
    }
  });
}

TEST_CASE("on metric data, Inserter finds a place if there is one, and the cheapest") {
  const Extra extra = each_extra();
  CAPTURE(extra);
  for_each_trial(120, shapes, [&](Trial& trial) {
    Scenario scenario(trial, {.extra = extra});
    Domain& domain = scenario.domain;
    if (!scenario.network.start(domain)) return;
    const Requests requests(scenario.network, domain);
    Inserter inserter(scenario.network, requests, domain, trial.random);
    for (int step = 0; step < 12; ++step) {
      const Request& request = requests[trial.random.below(requests.size())];
      if (domain.routes().placed(request.visits[0])) {
        const Domain::Mark mark = domain.mark();
        const bool holds = scenario.toggle(request);
        // Only a leg that it bridged or a load that it set down can depend on a request.
        REQUIRE((holds || extra == Extra::successions || extra == Extra::set_downs));
        if (!holds) domain.undo(mark);
        continue;
      }
      CAPTURE(step, routing_of(domain.routes()).text(), request.visits);
      const double cheapest = scenario.cheapest_with(request.visits);
      // Inserter overlooks one place in a hundred, on purpose.
      const Domain::Mark mark = domain.mark();
      double found = infinity;
      for (int attempt = 0; attempt < 4; ++attempt) {
        domain.undo(mark);
        if (inserter.insert(request, {})) found = std::min(found, domain.state()[address::cost]);
      }
      REQUIRE(found == cheapest);
      const Verdict verdict = scenario.verdict();
      REQUIRE(verdict.holds);
      scenario.check_state(domain.state(), verdict);
    }
  });
}

TEST_CASE("on metric data, the screens let Inserter reach every place that holds") {
  const Extra extra = each_extra();
  CAPTURE(extra);
  for_each_trial(120, shapes, [&](Trial& trial) {
    Scenario scenario(trial, {.extra = extra});
    Domain& domain = scenario.domain;
    if (!scenario.network.start(domain)) return;
    const Requests requests(scenario.network, domain);
    Inserter inserter(scenario.network, requests, domain, trial.random);
    for (int index = 0; index < requests.size(); ++index) {
      const Request& request = requests[index];
      CAPTURE(routing_of(domain.routes()).text(), request.visits);
      const Domain::Mark mark = domain.mark();
      // Bans leave one gap to the first visit and one to the last, so no other place can stand in for them.
      for (int route = 0; route < trial.shape.routes; ++route) {
        const std::vector<int> order = routing_of(domain.routes()).order(route);
        const int gaps = static_cast<int>(order.size()) - 1;
        for (int place = 0; place < (request.visits.size() == 1 ? gaps : gaps * gaps); ++place) {
          for (int after = 0; after < trial.shape.nodes(); ++after) {
            if (!domain.routes().placed(after) || domain.routes().is_end(after)) continue;
            if (after != order[place % gaps]) domain.ban(after, request.visits[0]);
            if (request.visits.size() == 2 && after != order[place / gaps]) domain.ban(after, request.visits[1]);
          }
          CAPTURE(route, place);
          const bool possible = scenario.cheapest_with(request.visits) < infinity;
          REQUIRE((inserter.insert(request, {}) || inserter.insert(request, {}) || inserter.insert(request, {})) ==
                  possible);
          domain.undo(mark);
        }
      }
      inserter.insert(request, {});
    }
  });
}

}  // namespace seqcp::test
