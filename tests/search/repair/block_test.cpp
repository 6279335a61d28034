#include <algorithm>

#include "propagators/core/constraints.hpp"
#include "propagators/core/posting.hpp"
#include "search/engine/neighbourhood_search.hpp"
#include "search/repair/block_inserter.hpp"
#include "tests/search/scenario.hpp"

namespace seqcp::test {

namespace {

/// Runs a test on each scenario, with as many requests placed as fit.
void for_each_plan(const std::function<void(Scenario&, Requests&, Random&)>& test) {
  const Extra extra = GENERATE(Extra::none, Extra::nesting, Extra::successions, Extra::set_downs);
  CAPTURE(extra);
  for_each_trial(90, {{5, 1}, {7, 2}, {9, 3}}, [&](Trial& trial) {
    Scenario scenario(trial, {.extra = extra});
    if (!scenario.network.start(scenario.domain)) return;
    Requests requests(scenario.network, scenario.domain);
    Inserter inserter(scenario.network, requests, scenario.domain, trial.random);
    for (int request = 0; request < requests.size(); ++request) inserter.insert(requests[request], {});
    CAPTURE(routing_of(scenario.domain.routes()).text());
    test(scenario, requests, trial.random);
  });
}

/// Cuts in either way. Returns whether what is left holds.
bool cut_at_random(Scenario& scenario, const Requests& requests, BlockCutter& cutter, Random& random) {
  Domain& domain = scenario.domain;
  const int visit = random.below(domain.routes().visits());
  if (domain.routes().placed(visit) && random.chance(0.5)) {
    cutter.cut_row(visit);
  } else {
    cutter.cut_apart(std::vector{requests.of(visit), random.below(requests.size())});
  }
  return scenario.network.update(domain, {{}, cutter.removed(), cutter.touched(), true, false, domain.state().mark()});
}

bool has_whole_trips(const Requests& requests, std::span<const int> visits) {
  const auto listed = [&](int visit) { return std::ranges::count(visits, visit) == 1; };
  return std::ranges::all_of(visits, [&](int visit) { return std::ranges::all_of(requests.trip_of(visit), listed); });
}

void check_block_prices(Scenario& scenario, const std::vector<int>& block, int route) {
  Domain& domain = scenario.domain;
  std::vector<double> prices(domain.routes().size(route) + 1);
  const Stretch stretch{route, 0, domain.routes().size(route), prices.data()};
  scenario.network.price_block(domain, block, {&stretch, 1});
  // Prices leave out the prizes.
  double before = domain.state()[address::cost];
  for (const Structure::Prize& prize : scenario.network.structure(domain.state()).prizes)
    before -= std::ranges::count(block, prize.visit) > 0 ? prize.amount : 0;
  const Domain::Mark mark = domain.mark();
  for (int gap = 0; gap <= stretch.last; ++gap) {
    CAPTURE(block, route, gap);
    REQUIRE(domain.insert_block(domain.routes().order(route)[gap], block));
    const Verdict verdict = scenario.verdict();
    REQUIRE(scenario.network.update_fresh(domain) == verdict.holds);
    if (verdict.holds) {
      scenario.check_state(domain.state(), verdict);
      REQUIRE(prices[gap] == Approx(verdict.cost - before).margin(1e-6));
    }
    domain.undo(mark);
  }
}

/// One load goes down a road and another comes back. Five side roads each have a load to go up and one to come down,
/// and there is a relay every half way between them, of which only those at a side road can pay.
class Crane {
 public:
  enum class Style : std::uint8_t { nested_turns, set_downs };
  static constexpr int loaded_length = 2 * 60 + 5 * 2 * 3;

  Crane() {
    add_pair({0, 0}, {60, 0});
    add_pair({60, 0}, {0, 0});
    for (int x = 10; x < 60; x += 10) {
      add_pair({x, 0}, {x, 3});
      add_pair({x, 3}, {x, 0});
    }
    load_visits_ = visits();
    for (int x = 5; x < 60; x += 5) add_pair({x, 0}, {x, 0});
  }

  double shortest(Style style, bool relays, std::uint64_t seed) const {
    auto space = std::make_unique<TestSpace>(Shape{visits(), 1});
    post_rides(*space, relays);
    style == Style::set_downs ? post_set_downs(*space) : post_nested_turns(*space);
    const auto family = [](Gecode::Space& own) { return static_cast<TestSpace&>(own).family; };
    NeighbourhoodSearch search(std::move(space), {family, {}, {}}, seed);
    search.construct({});
    constexpr int moves = 5000;
    for (int move = 0; move < moves; ++move) search.move(static_cast<double>(move) / moves);
    REQUIRE(search.best().standing.complete());
    const Routing routing = routing_of(search.best().domain->routes());
    CAPTURE(routing.text());
    REQUIRE(peak_load(routing, 0, cargo()) <= 1);
    REQUIRE(length_of(routing, 0, distances()) == search.best().standing.cost[0]);
    return search.best().standing.cost[0];
  }

 private:
  using Point = std::pair<int, int>;

  int visits() const { return static_cast<int>(points_.size()); }
  void add_pair(Point first, Point last) {
    pairs_.emplace_back(visits(), visits() + 1);
    points_.insert(points_.end(), {first, last});
  }
  Matrix distances() const {
    const auto point = [&](int node) { return node < visits() ? points_[node] : Point(); };
    return {visits() + 2, [&](int from, int to) {
              return std::abs(point(from).first - point(to).first) + std::abs(point(from).second - point(to).second);
            }};
  }
  std::vector<Cargo> cargo() const {
    std::vector<Cargo> cargo;
    for (const auto& [first, last] : pairs_) cargo.push_back({first, last, first < load_visits_ ? 1.0 : -1.0});
    return cargo;
  }

  void post_rides(TestSpace& space, bool relays) const {
    for (const auto& [first, last] : pairs_) {
      together(space, space.family, {first, last});
      before(space, space.family, {first, last});
    }
    std::vector<Assignment::Choices> choices(load_visits_, {infinity, {}});
    choices.resize(visits(), {0, {relays ? 0 : infinity}});
    post<Assignment>(space, space.family, [&](RouteState& state) { return Assignment(state, choices); });
    post<Length>(space, space.family, [&](RouteState& state) {
      return Length(state, space.family.domain().routes(), {{.legs = distances(), .weight = 1}});
    });
  }
  /// Only the first load may be set down.
  void post_set_downs(TestSpace& space) const {
    capacity(space, space.family, cargo(), 1);
    for (int park = load_visits_; park < visits(); park += 2) {
      before(space, space.family, {0, park, park + 1, 1});
      for (int other = load_visits_; other < park; other += 2) before(space, space.family, {other + 1, park});
    }
  }
  /// A crane that holds something must let go next, and one that does not must not.
  void post_nested_turns(TestSpace& space) const {
    nested(space, space.family, pairs_);
    Succession::Table table{{}, {{}, {}}, {1}};
    for (int node = 0; node < visits() + 2; ++node) {
      const bool grips = node < visits() && (node < load_visits_) == (node % 2 == 0);
      const bool lets_go = node < visits() && !grips;
      table.kinds.push_back(grips ? 1 : 0);
      table.follows[0].push_back(lets_go ? 0 : 1);
      table.follows[1].push_back(lets_go ? 1 : 0);
    }
    post<Succession>(space, space.family, [&](RouteState& state) { return Succession(state, table); });
  }

  std::vector<Point> points_;  // by visit
  Pairs pairs_;                // the loads, then the relays
  int load_visits_ = 0;
};

}  // namespace

TEST_CASE("blocks hold whole trips, and all that was cut but wrappers") {
  for_each_plan([](Scenario& scenario, Requests& requests, Random& random) {
    const Routing before = routing_of(scenario.domain.routes());
    BlockCutter cutter(requests, scenario.domain, random);
    const bool holds = cut_at_random(scenario, requests, cutter, random);
    REQUIRE(holds == scenario.verdict().holds);
    std::vector<int> in_blocks(before.shape.visits);
    for (const Block& block : cutter.blocks()) {
      CAPTURE(block.visits, block.joints);
      REQUIRE(has_whole_trips(requests, block.visits));
      for (int joint = 1; joint < std::ssize(block.visits); ++joint) {
        REQUIRE(before.ahead(block.visits[joint - 1], block.visits[joint]));
        const bool falls_apart = has_whole_trips(requests, std::span(block.visits).first(joint));
        REQUIRE(std::ranges::count(block.joints, joint) == (falls_apart ? 1 : 0));
      }
      for (const int visit : block.visits) ++in_blocks[visit];
    }
    for (int visit = 0; visit < before.shape.visits; ++visit) {
      const int cut = before.served(visit) && !scenario.domain.routes().placed(visit) ? 1 : 0;
      REQUIRE(std::ranges::count(cutter.removed(), visit) == cut);
      REQUIRE((in_blocks[visit] == cut || (in_blocks[visit] == 0 && requests.wraps(visit))));
    }
  });
}

TEST_CASE("in each gap, update agrees with the definition on a block, and price_block with both") {
  for_each_plan([](Scenario& scenario, Requests& requests, Random& random) {
    BlockCutter cutter(requests, scenario.domain, random);
    if (!cut_at_random(scenario, requests, cutter, random)) return;
    const std::vector<int> all(cutter.removed().begin(), cutter.removed().end());
    for (int route = 0; !all.empty() && route < scenario.domain.routes().count(); ++route) {
      check_block_prices(scenario, all, route);
      for (const Block& block : cutter.blocks()) check_block_prices(scenario, block.visits, route);
    }
  });
}

TEST_CASE("BlockInserter leaves a plan that holds, or else the domain as it was") {
  for_each_plan([](Scenario& scenario, Requests& requests, Random& random) {
    Domain& domain = scenario.domain;
    BlockCutter cutter(requests, domain, random);
    if (!cut_at_random(scenario, requests, cutter, random)) return;
    BlockInserter inserter(scenario.network, requests, domain, random);
    inserter.reserve(cutter.blocks());
    for (const Block& block : cutter.blocks()) {
      const Routing before = routing_of(domain.routes());
      const double cost = domain.state()[address::cost];
      const double ceiling = random.chance(0.5) ? infinity : random.below(10);
      if (inserter.insert(block, {.ceiling = ceiling})) {
        REQUIRE(std::ranges::all_of(block.visits, [&](int visit) { return domain.routes().placed(visit); }));
        REQUIRE(domain.state()[address::cost] - cost < ceiling);
      } else {
        REQUIRE(routing_of(domain.routes()).stops == before.stops);
      }
      const Verdict verdict = scenario.verdict();
      REQUIRE(verdict.holds);
      scenario.check_state(domain.state(), verdict);
    }
  });
}

TEST_CASE("block moves open relays that would never pay alone") {
  const auto style = GENERATE(Crane::Style::nested_turns, Crane::Style::set_downs);
  const int seed = GENERATE(1, 2, 3);
  CAPTURE(style, seed);
  const Crane crane;
  CHECK(crane.shortest(style, true, seed) == Crane::loaded_length);
  CHECK(crane.shortest(style, false, seed) == Crane::loaded_length + 2 * 50);
}

}  // namespace seqcp::test
