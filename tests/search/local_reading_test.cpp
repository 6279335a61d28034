#include <algorithm>

#include "propagators/pairing.hpp"
#include "search/inserter.hpp"
#include "tests/catch.hpp"
#include "tests/support/harness.hpp"
#include "tests/support/random_data.hpp"

namespace seqcp::test {

namespace {

/// Which of the timetable's features a scenario may have.
struct Features {
  Legs legs = Legs::metric;
  bool time_costs = false;
};

/// All route constraints on one reversible domain, as local search holds them, beside their definitions.
class Scenario {
 public:
  Scenario(Trial& trial, Features features)
      : domain(trial.shape.visits, trial.shape.routes),
        network(domain.memo()),
        shape_(trial.shape),
        random_(trial.random),
        choices_(random_choices(shape_, random_)),
        measures_(random_measures(shape_, random_, features.legs)),
        table_(random_timetable(shape_, random_, features.legs)) {
    for (Assignment::Choices& choices : choices_) choices.left_out = choices.left_out < infinity ? choices.left_out : 0;
    if (random_.chance(0.3)) table_.travel[0] = random_matrix(shape_, random_, features.legs);
    if (random_.chance(0.4)) add_further_points(table_, random_);
    if (random_.chance(0.7)) add_lags(table_, random_);
    if (random_.chance(0.3)) add_holes(table_, random_);
    if (features.time_costs) add_costs(table_, random_);
    for (int route = 0; route < shape_.routes; ++route) limits_.push_back(random_.between(2, 7));
    add(make_requests(trial.some_visits(shape_.visits)));
    add(Assignment(domain.memo(), choices_));
    add(Capacity(domain.memo(), domain.routes(), cargo_, limits_));
    add(Length(domain.memo(), domain.routes(), measures_));
    add(Timing(domain.memo(), domain.routes(), table_));
    domain.set_reversible(true);
  }

  Verdict verdict() const {
    const Routing routing = routing_of(domain.routes());
    bool holds = true;
    for (int route = 0; route < shape_.routes; ++route)
      holds = holds && peak_load(routing, route, cargo_) <= limits_[route];
    for (const auto& [first, second] : together_) holds = holds && routing.route_of(first) == routing.route_of(second);
    for (const auto& [first, second] : before_) holds = holds && !routing.ahead(second, first);
    return judge(routing, table_) & judge(routing, choices_) & judge(routing, measures_) & holds;
  }

  /// The memo has the definition's cost and times. Unless `exact`, it may keep times that are needlessly tight.
  void check_memo(const Memo& memo, const Verdict& verdict, bool exact = true) const {
    const double cost = memo[slot::cost];
    if (cost < verdict.cost - 1e-6 || (exact && verdict.cost_is_exact && cost > verdict.cost + 1e-6)) {
      FAIL("the cost is " << cost << ", not " << verdict.cost);
    }
    const Timing& timing = *network.find<Timing>();
    for (int point = 0; point < timing.points(); ++point) {
      if (point < shape_.nodes() && !domain.routes().served(point)) continue;
      const Range times(memo[timing.earliest_slot() + point], memo[timing.latest_slot() + point]);
      const auto [low, high] = verdict.values[point];
      if (exact ? times != Range(low, high) : times.first < low || times.second > high) {
        FAIL("point " << point << " has the times " << times.first << ".." << times.second);
      }
    }
  }

  /// Inserts a request's visits on one route, or removes them, and tells whether the constraints accept that.
  bool toggle(const Request& request) {
    const Routes& routes = domain.routes();
    if (routes.placed(request.visits[0])) {
      const std::vector<int> touched{routes.route_of(request.visits[0])};
      for (const int visit : request.visits) domain.remove(visit);
      return network.update(domain, {{}, request.visits, touched, true, false, domain.memo().mark()});
    }
    const int route = random_.below(routes.count());
    for (const int visit : request.visits) {
      REQUIRE(domain.insert(routes.order(route)[random_.between(0, routes.size(route))], visit));
    }
    return network.update_fresh(domain);
  }

  /// By trying every place.
  double cheapest_with(std::span<const int> visits) {
    if (visits.empty()) {
      const Verdict placed = verdict();
      return placed.holds ? placed.cost : infinity;
    }
    double least = infinity;
    const Domain::Mark mark = domain.mark();
    for (int after = 0; after < shape_.nodes(); ++after) {
      if (domain.insert(after, visits[0])) least = std::min(least, cheapest_with(visits.subspan(1)));
      domain.undo(mark);
    }
    return least;
  }

  Domain domain;
  Network network;

 private:
  template <class Constraint>
  void add(Constraint constraint) {
    network.add(domain.memo(), std::make_shared<const Constraint>(std::move(constraint)));
  }

  /// Single visits, rides with a longest duration, and pairs in either order.
  Pairing make_requests(const std::vector<int>& visits) {
    Pairing pairing(shape_.visits);
    const double paired = random_.chance(0.3) ? 0 : 0.6;
    for (std::size_t index = 0; index < visits.size(); ++index) {
      const int first = visits[index];
      cargo_.push_back({first, Routes::nowhere, 1.0 * random_.below(4)});
      if (index + 1 == visits.size() || !random_.chance(paired)) continue;
      const int second = visits[++index];
      together_.emplace_back(first, second);
      if (random_.chance(0.2)) continue;
      before_.emplace_back(first, second);
      table_.trips.emplace_back(first, second);
      cargo_.back().drop = second;
      if (random_.chance(0.5)) table_.lags.push_back({second, first, -1.0 * random_.between(4, 12)});
    }
    if (random_.chance(0.3)) before_.emplace_back(visits.front(), visits.back());
    for (const auto& [first, second] : together_) pairing.tie(first, second);
    for (const auto& [first, second] : before_) pairing.order(first, second);
    return pairing;
  }

  Shape shape_;
  Random& random_;
  std::vector<Assignment::Choices> choices_;
  std::vector<Length::Route> measures_;
  Timetable table_;
  std::vector<Cargo> cargo_;
  std::vector<double> limits_;
  std::vector<std::pair<int, int>> together_;
  std::vector<std::pair<int, int>> before_;
};

const std::vector<Shape> shapes{{4, 1}, {6, 2}, {5, 3}, {8, 3}};

}  // namespace

TEST_CASE("after insertions, removals and undos, update agrees with the definition and with a fresh start") {
  for_each_trial(120, shapes, [](Trial& trial) {
    Random& random = trial.random;
    const Legs legs = random.chance(0.5) ? Legs::metric : random_legs(random);
    // An insertion only tightens times, so one that shortens a route does not give the saved time back at once.
    const bool exact = legs == Legs::metric;
    Scenario scenario(trial, {legs, random.chance(0.5)});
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
        scenario.check_memo(domain.memo(), verdict, exact);
        scenario.check_memo(fresh.memo(), verdict);
      } else {
        domain.undo(marks.back());
      }
    }
  });
}

TEST_CASE("on metric data, Inserter finds a place if there is one, and the cheapest") {
  for_each_trial(120, shapes, [](Trial& trial) {
    Scenario scenario(trial, {});
    Domain& domain = scenario.domain;
    if (!scenario.network.start(domain)) return;
    const Requests requests(scenario.network, domain);
    Inserter inserter(scenario.network, requests, domain, trial.random);
    for (int step = 0; step < 12; ++step) {
      const Request& request = requests[trial.random.below(requests.size())];
      if (domain.routes().placed(request.visits[0])) {
        REQUIRE(scenario.toggle(request));
        continue;
      }
      CAPTURE(step, routing_of(domain.routes()).text(), request.visits);
      const double cheapest = scenario.cheapest_with(request.visits);
      // Inserter overlooks one place in a hundred, on purpose.
      const Domain::Mark mark = domain.mark();
      double found = infinity;
      for (int attempt = 0; attempt < 4; ++attempt) {
        domain.undo(mark);
        if (inserter.insert(request, {})) found = std::min(found, domain.memo()[slot::cost]);
      }
      REQUIRE(found == cheapest);
      const Verdict verdict = scenario.verdict();
      REQUIRE(verdict.holds);
      scenario.check_memo(domain.memo(), verdict);
    }
  });
}

TEST_CASE("on metric data, the screens let Inserter reach every place that holds") {
  for_each_trial(120, shapes, [](Trial& trial) {
    Scenario scenario(trial, {});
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
