#include "tests/cp/solver/runtime/walk.hpp"

#include <fmt/format.h>

#include "cp/compiler/runtime/grounding.hpp"
#include "cp/compiler/runtime/model_space.hpp"
#include "propagators/core/posting.hpp"
#include "tests/catch.hpp"

namespace seqcp::test {

RandomCase case_with(const std::string& statements, int stops, int vans, bool paired, Random& random) {
  RandomCase sample;
  sample.declarations = R"(table stops(x: int, y: int, kind: int, zone: int, gain: real)
table vans(depot: stops, rate: int)
table jobs(from: stops, to: stops, kind: int)
matrix travel[a in stops, b in stops] = abs(a.x - b.x) + abs(a.y - b.y) * (1 + a.kind)
var route[v in vans]: sequence of stops from v.depot to v.depot
)";
  if (paired) sample.declarations += "rule paired[j in jobs]: together(j.from, j.to) and before(j.from, j.to)\n";
  sample.statements = {statements};
  std::vector<std::string> rows[3];
  for (int stop = 0; stop <= stops; ++stop) {
    const std::string gain = random.chance(0.15) ? R"("inf")" : std::to_string(random.between(-5, 9));
    rows[0].push_back(fmt::format(R"({{"id": {}, "x": {}, "y": {}, "kind": {}, "zone": {}, "gain": {}}})", stop,
                                  random.below(9), random.below(9), stop % 3, random.below(4), gain));
    if (stop % 2 == 1 && stop < stops)
      rows[1].push_back(fmt::format(R"({{"from": {}, "to": {}, "kind": {}}})", stop, stop + 1, stop / 2 % 2));
  }
  for (int van = 0; van < vans; ++van) rows[2].push_back(fmt::format(R"({{"depot": 0, "rate": {}}})", 1 + van % 3));
  sample.data = fmt::format(R"({{"stops": [{}], "jobs": [{}], "vans": [{}]}})", fmt::join(rows[0], ","),
                            fmt::join(rows[1], ","), fmt::join(rows[2], ","));
  return sample;
}

Walk::Walk(const RandomCase& sample)
    : instance_(sample.instance()),
      compilation_(instance_, {}),
      root_(compilation_.take_root()),
      network_(&network_of(*root_, root_->routes)),
      domain_(&root_->routes.store().domain()) {
  domain_->set_reversible(true);
  REQUIRE(network_->start(*domain_));
  domain_->keep();
}

Walk::~Walk() = default;

std::string Walk::level_of(const std::string& rule) const {
  const auto& rules = instance_.program->rules;
  return compilation_.level_of(
      static_cast<int>(std::ranges::find(rules, rule, &RuleDeclaration::name) - rules.begin()) + 1);
}

void Walk::step(Random& random) {
  const Domain::Mark mark = domain_->mark();
  const bool updated = domain_->undecided().empty() || random.chance(0.2) ? remove(random) : insert(random);
  check(updated);
  // Plans that hold are the more telling, so the walk mostly keeps to them.
  const bool stays = updated && random.chance(domain_->state()[address::broken] > 0 ? 0.5 : 0.9);
  if (!stays) domain_->undo(mark);
  domain_->clear_fresh();
  domain_->keep();
}

double Walk::screen(int first, int second, int route, int gap, int second_gap) const {
  std::vector<double> prices(domain_->routes().nodes());
  const auto price_of = [&](const Candidate& candidate, int own_gap) {
    Stretch stretch{route, own_gap, own_gap, prices.data()};
    prices[own_gap] = 0;
    if (network_->narrow(*domain_, candidate, {&stretch, 1}).empty()) return infinity;
    network_->price(*domain_, candidate, {&stretch, 1});
    return prices[own_gap];
  };
  const double lead = price_of({first, second, true, 1}, gap);
  if (second == Routes::nowhere || lead == infinity) return lead;
  prices[second_gap] = lead + price_of({second, first, false, 1}, second_gap);
  PairScan scan{
      first, second, gap, domain_->routes().order(route)[gap + 1], {route, second_gap, second_gap, prices.data()}};
  network_->screen_pair(*domain_, scan);
  return scan.stretch.empty() ? infinity : prices[second_gap];
}

bool Walk::insert(Random& random) {
  const Routes& routes = domain_->routes();
  const std::vector<int>& request_of = compilation_.grounding().blueprint.request_of;
  const int first = request_of[random.pick(domain_->undecided())];
  const int second = first + 1 < routes.visits() && request_of[first + 1] == first ? first + 1 : Routes::nowhere;
  const int route = random.below(random.flip() ? routes.count() : 2);
  const int gap = random.between(0, routes.size(route));
  const int second_gap = random.between(gap, routes.size(route));
  const bool banned = screen(first, second, route, gap, second_gap) == infinity;
  if (second != Routes::nowhere) REQUIRE(domain_->insert(routes.order(route)[second_gap], second));
  REQUIRE(domain_->insert(routes.order(route)[gap], first));
  const bool updated = network_->update_fresh(*domain_);
  if (banned) REQUIRE_FALSE(updated);
  return updated;
}

bool Walk::remove(Random& random) {
  const Routes& routes = domain_->routes();
  const std::vector<int>& request_of = compilation_.grounding().blueprint.request_of;
  std::vector<int> visits;
  std::vector<int> touched;
  for (int visit = 0; visit < routes.visits(); ++visit) {
    const bool goes =
        request_of[visit] == visit ? random.chance(0.25) : std::ranges::count(visits, request_of[visit]) > 0;
    if (!goes || !routes.placed(visit)) continue;
    visits.push_back(visit);
    if (std::ranges::count(touched, routes.route_of(visit)) == 0) touched.push_back(routes.route_of(visit));
  }
  const std::size_t mark = domain_->state().mark();
  domain_->remove(visits);
  return network_->update(*domain_, {{}, visits, touched, true, false, mark});
}

void Walk::check(bool updated) const {
  const Evaluation evaluation = evaluate(instance_, plan());
  CAPTURE(plan().routes[0]);
  const double cost = evaluation.costs.empty() ? 0 : evaluation.costs[0];
  if (!updated) {
    REQUIRE((!evaluation.holds() || !std::isfinite(cost)));
    return;
  }
  REQUIRE(evaluation.holds() == (domain_->state()[address::broken] == 0));
  REQUIRE(std::abs(domain_->state()[address::cost] + compilation_.cost_offset() - cost) < 1e-6);
}

std::pair<double, double> Walk::price_and_rise(int visit, int route, int gap) {
  const Domain::Mark mark = domain_->mark();
  const double before = penalised_cost(domain_->state(), 1)[0];
  REQUIRE(domain_->insert(domain_->routes().order(route)[gap], visit));
  const double rise = network_->update_fresh(*domain_) ? penalised_cost(domain_->state(), 1)[0] - before : infinity;
  domain_->undo(mark);
  return {screen(visit, Routes::nowhere, route, gap, gap), rise};
}

}  // namespace seqcp::test
