#include <fmt/format.h>

#include <cstdlib>

#include "cp/compiler/compilation.hpp"
#include "cp/compiler/runtime/grounding.hpp"
#include "cp/compiler/runtime/model_space.hpp"
#include "cp/evaluator/evaluation.hpp"
#include "propagators/core/route_editor.hpp"
#include "search/engine/move_space.hpp"
#include "search/engine/neighbourhood_search.hpp"
#include "tests/catch.hpp"
#include "tests/cp/solver/pass/route_rules.hpp"
#include "tests/cp/solver/random/cross_check.hpp"

namespace seqcp::test {
namespace {

int pass_cases() {
  const char* count = std::getenv("SEQCP_FUZZ_CASES");
  return count == nullptr ? 100 : std::stoi(count);
}

const Subject model_subject{
    [](Gecode::Space& space) { return static_cast<compiler::ModelSpace&>(space).routes; }, {}, {}};

/// The state says that a rule is broken exactly if the evaluator does, and has the evaluator's costs.
void check_against_evaluator(const compiler::Compilation& compilation, const Domain& domain) {
  const Evaluation evaluation = evaluate(compilation.node_map().instance(), compilation.plan_of(domain));
  const auto is_locked_rule = [](const Violation& violation) {
    return violation.rule == "first" || violation.rule == "second";
  };
  if (std::ranges::any_of(evaluation.violations, is_locked_rule)) return;
  const bool broken = !std::ranges::all_of(evaluation.violations, &Violation::unserved);
  REQUIRE((domain.state()[address::broken] > 0) == broken);
  for (int level = 0; level < std::ssize(evaluation.costs); ++level) {
    REQUIRE(total_cost(domain.state())[level] + compilation.cost_offset(level) ==
            Approx(evaluation.costs[level]).margin(1e-3));
  }
}

TEST_CASE("rules along a route have the optimum that brute force finds", "[fuzz][pass]") {
  int feasible = 0;
  int found = 0;
  for (int seed = 1; seed <= (pass_cases() + 1) / 2; ++seed) {
    Random random(seed);
    const RandomCase sample = draw_route_rules(random, 3, false);
    INFO("seed " << seed << "\n" << sample.text());
    const Comparison comparison = cross_check(sample, 6000);
    CHECK(comparison.fault.empty());
    INFO(comparison.fault);
    feasible += comparison.feasible ? 1 : 0;
    found += comparison.local_search_found_optimum ? 1 : 0;
  }
  CHECK(feasible >= pass_cases() / 4);
  CHECK(found >= feasible * 9 / 10);
}

TEST_CASE("the pass agrees with the evaluator after every move", "[fuzz][pass]") {
  for (int seed = 1; seed <= pass_cases(); ++seed) {
    Random random(seed);
    const RandomCase sample = draw_route_rules(random, 9, seed % 4 != 0);
    INFO("seed " << seed << "\n" << sample.text());
    const Instance instance = sample.instance();
    compiler::Compilation compilation(instance, {});
    NeighbourhoodSearch search(compilation.take_root(), model_subject, seed);
    search.construct({});
    constexpr int moves = 150;
    for (int move = 0; move < moves; ++move) {
      search.move(static_cast<double>(move) / moves);
      check_against_evaluator(compilation, search.current());
    }
  }
}

struct RehearsalTally {
  int kept = 0;
  int with_extras = 0;
  int refused = 0;
};

/// Rehearses an insertion and then makes it, with whatever the forecast says that it needs.
void check_rehearsal(MoveSpace& space, const Insertion& insertion, bool times_are_exact, RehearsalTally& tally) {
  Domain& domain = space.domain();
  RouteEditor& editor = *space.network().editor();
  const int route = insertion.route;
  const Forecast forecast = editor.rehearse(domain, insertion, infinity, 1, false);
  const Extras& extras = forecast.extras;
  const Domain::Mark mark = domain.mark();
  int after = domain.routes().order(route)[insertion.gap];
  for (const int visit : {extras.ahead, insertion.first, extras.behind}) {
    if (visit != Routes::nowhere) REQUIRE(domain.insert(std::exchange(after, visit), visit));
  }
  if (extras.choices[0] != Extras::unchanged) editor.choose(domain, insertion.first, extras.choices[0]);
  const bool in_time = space.network().update_fresh(domain);
  const bool holds = in_time && !editor.is_broken(domain, route);
  if (forecast.price == infinity) {
    if (times_are_exact) CHECK(!holds);
    ++tally.refused;
  } else if (in_time && times_are_exact) {
    CHECK(holds);
    ++tally.kept;
    tally.with_extras += extras == Extras{} ? 0 : 1;
  }
  if (!holds) domain.undo(mark);
}

TEST_CASE("a rehearsal foresees whether an insertion keeps the route's rules", "[fuzz][pass]") {
  RehearsalTally tally;
  for (int seed = 1; seed <= 3 * pass_cases(); ++seed) {
    Random random(seed);
    const RandomCase sample = draw_route_rules(random, 9, seed % 4 != 0);
    INFO("seed " << seed << "\n" << sample.text());
    const Instance instance = sample.instance();
    compiler::Compilation compilation(instance, {});
    MoveSpace space(compilation.take_root(), model_subject);
    const std::string model = sample.model();
    // A rehearsal knows neither delivered loads nor lags between stops.
    if (space.network().editor() == nullptr || model.find("wear") != std::string::npos) continue;
    const bool times_are_exact = model.find("linked") == std::string::npos;
    const Routes& routes = space.domain().routes();
    for (int attempt = 0; attempt < 40; ++attempt) {
      const int visit = random.below(9);
      const int route = random.below(2);
      if (!routes.placed(visit) && !space.network().editor()->is_broken(space.domain(), route))
        check_rehearsal(space, {route, visit, random.between(0, routes.size(route))}, times_are_exact, tally);
    }
  }
  CHECK(tally.kept > pass_cases());
  CHECK(tally.with_extras > pass_cases() / 4);
  CHECK(tally.refused > pass_cases());
}

}  // namespace
}  // namespace seqcp::test
