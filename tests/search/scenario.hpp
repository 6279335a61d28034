#pragma once

#include <algorithm>
#include <optional>

#include "propagators/routing/nesting.hpp"
#include "propagators/routing/pairing.hpp"
#include "search/engine/requests.hpp"
#include "tests/catch.hpp"
#include "tests/support/harness.hpp"
#include "tests/support/nesting.hpp"
#include "tests/support/random_data.hpp"

namespace seqcp::test {

enum class Extra : std::uint8_t { none, nesting, successions, set_downs };

/// Which features a scenario may have.
struct Features {
  Legs legs = Legs::metric;
  bool time_costs = false;
  Extra extra = Extra::none;
};

/// All route constraints on one reversible domain, as local search holds them, beside their definitions.
class Scenario {
 public:
  Scenario(Trial& trial, Features features)
      : domain(trial.shape.visits, trial.shape.routes),
        network(domain.state()),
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
    add_extra(features.extra);
    add(Assignment(domain.state(), choices_));
    add(Capacity(domain.state(), domain.routes(), cargo_, limits_, shape_.visits % 2 == 0));
    add(Length(domain.state(), domain.routes(), measures_));
    add(Timing(domain.state(), domain.routes(), table_));
    domain.set_reversible(true);
  }

  Verdict verdict() const {
    const Routing routing = routing_of(domain.routes());
    bool holds = true;
    for (int route = 0; route < shape_.routes; ++route)
      holds = holds && peak_load(routing, route, cargo_) <= limits_[route];
    for (const auto& [first, second] : together_) holds = holds && routing.route_of(first) == routing.route_of(second);
    for (const auto& [first, second] : before_) holds = holds && !routing.ahead(second, first);
    holds = holds && none_cross(routing, nested_) && (!successions_ || keeps_successions(routing, *successions_));
    return judge(routing, table_) & judge(routing, choices_) & judge(routing, measures_) & holds;
  }

  /// The state has the definition's cost and times. Unless `exact`, it may keep times that are needlessly tight.
  void check_state(const RouteState& state, const Verdict& verdict, bool exact = true) const {
    const double cost = state[address::cost];
    if (cost < verdict.cost - 1e-6 || (exact && verdict.cost_is_exact && cost > verdict.cost + 1e-6)) {
      FAIL("the cost is " << cost << ", not " << verdict.cost);
    }
    const Timing& timing = *network.find<Timing>();
    for (int point = 0; point < timing.points(); ++point) {
      if (point < shape_.nodes() && !domain.routes().served(point)) continue;
      const Range times(state[timing.earliest_address() + point], state[timing.latest_address() + point]);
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
      return network.update(domain, {{}, request.visits, touched, true, false, domain.state().mark()});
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
    network.add(domain.state(), std::make_shared<Constraint>(std::move(constraint)));
  }

  void add_extra(Extra extra) {
    if (extra == Extra::nesting) {
      nested_ = together_;
      add(Nesting(domain.state(), domain.routes(), nested_));
    } else if (extra == Extra::successions) {
      successions_ = random_successions(shape_, random_, 0.8);
      add(Succession(domain.state(), *successions_));
    } else if (extra == Extra::set_downs) {
      for (Cargo& item : cargo_) item.amount *= random_.chance(0.35) ? -1 : 2;
    }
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
  Pairs together_;
  Pairs before_;
  Pairs nested_;
  std::optional<Succession::Table> successions_;
};

}  // namespace seqcp::test
