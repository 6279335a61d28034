#include "tests/support/harness.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cstdlib>
#include <future>
#include <gecode/search.hh>
#include <numeric>

#include "search/branch/insertion_brancher.hpp"
#include "tests/catch.hpp"

namespace seqcp::test {

namespace {

struct Solution {
  const Routing* routing;
  Verdict verdict;
};
using Solutions = std::vector<Solution>;

std::vector<Range> bounds_of(const TestSpace& space) {
  std::vector<Range> bounds;
  for (const Gecode::IntVar& value : space.values) bounds.emplace_back(value.min(), value.max());
  return bounds;
}

/// Makes one of the four updates, and drops the solutions that it rules out. Gives its description.
std::string update_at_random(TestSpace& space, Random& random, Solutions& solutions) {
  const Routes& routes = space.family.domain().routes();
  const int visit = random.below(routes.visits());
  const int route = random.below(routes.count());
  const int kind = random.below(6);
  const int gap = random.between(0, routes.size(route));
  const int first = routes.order(route)[gap];
  const int last = routes.order(route)[kind < 2 ? gap + 1 : random.between(gap, routes.size(route)) + 1];
  const auto keep = [&](bool wanted, const auto& test) {
    std::erase_if(solutions, [&](const Solution& solution) { return test(*solution.routing) != wanted; });
  };
  const auto on_route = [&](const Routing& routing) { return routing.route_of(visit) == route; };
  const auto between = [&](const Routing& routing) {
    return routing.ahead(first, visit) && routing.ahead(visit, last);
  };
  if (kind < 2) {
    if (routes.placed(visit)) return "";
    keep(true, between);
    insert(space, space.family[route], first, visit);
    return fmt::format("insert({}, {}) ", first, visit);
  }
  if (kind < 4) {
    keep(kind == 2, on_route);
    (kind == 2 ? require : exclude)(space, space.family[route], visit);
    return fmt::format("{}({} on {}) ", kind == 2 ? "require" : "exclude", visit, route);
  }
  keep(false, between);
  not_between(space, space.family[route], first, visit, last);
  return fmt::format("not_between({}, {}, {}) ", first, visit, last);
}

void check_none_lost(TestSpace& space, const Solutions& solutions) {
  const bool holds = space.holds();
  for (const auto& [routing, verdict] : solutions) {
    if (!holds || !contains(space.family.domain(), *routing)) FAIL(space.domain() << " has lost " << routing->text());
    if (space.floor() > verdict.cost + 1e-6) {
      FAIL(space.domain() << " has the floor " << space.floor() << ", but " << routing->text() << " costs "
                          << verdict.cost);
    }
    for (int index = 0; index < space.values.size(); ++index) {
      const auto [low, high] = verdict.values[index];
      if (space.values[index].in(low) && space.values[index].in(high)) continue;
      FAIL(space.domain() << " has lost a value of variable " << index << " in " << routing->text());
    }
  }
}

void check_finished(const TestSpace& root, const Routing& routing, const Verdict& verdict) {
  const auto space = root.duplicate();
  const Shape shape = routing.shape;
  Domain& domain = space->family.store().domain();
  bool possible = contains(domain, routing);
  for (int route = 0; possible && route < shape.routes; ++route) {
    for (const auto& [after, node] : routing.legs(route)) {
      possible = possible && (domain.routes().placed(node) || domain.insert(after, node));
    }
  }
  while (possible && !domain.fixed()) possible = domain.exclude(domain.undecided().back());
  const bool holds = !Gecode::me_failed(space->family.store().publish(*space, possible)) && space->holds();
  if (holds != verdict.holds) FAIL((holds ? "kept " : "lost ") << routing.text());
  if (!holds) return;
  if (bounds_of(*space) != verdict.values) {
    FAIL(fmt::format("{} gives {}, not {}", routing.text(), bounds_of(*space), verdict.values));
  }
  if (space->floor() > verdict.cost + 1e-6 || (verdict.cost_is_exact && space->floor() < verdict.cost - 1e-6)) {
    FAIL(routing.text() << " costs " << verdict.cost << ", not " << space->floor());
  }
}

/// Copies every node, recomputes whole paths, or does some of each.
Gecode::Search::Options options_of(int style) {
  Gecode::Search::Options options;
  options.c_d = style == 0 ? 1 : style == 1 ? 1000 : 3;
  options.a_d = style == 1 ? 1000 : 2;
  return options;
}

std::vector<std::string> all_found_by(Gecode::DFS<TestSpace>& search) {
  std::vector<std::string> found;
  while (const std::unique_ptr<TestSpace> solved{search.next()}) found.push_back(solved->routing().text());
  std::ranges::sort(found);
  return found;
}

/// One style also searches a second clone on another thread. Gecode's own parallel engines cannot stand in for that:
/// they may end while a worker holds a subtree that it has just stolen, and so lose solutions of any model.
void check_counted_once(TestSpace& root, const Solutions& solutions, int style) {
  CAPTURE(style);
  std::vector<std::string> expected;
  for (const Solution& solution : solutions) expected.push_back(solution.routing->text());
  std::ranges::sort(expected);
  Gecode::DFS<TestSpace> search(&root, options_of(style));
  if (style != 2) {
    REQUIRE(all_found_by(search) == expected);
    return;
  }
  Gecode::DFS<TestSpace> twin(&root, options_of(style));
  auto found_by_twin = std::async(std::launch::async, [&] { return all_found_by(twin); });
  REQUIRE(all_found_by(search) == expected);
  REQUIRE(found_by_twin.get() == expected);
}

void check_optimum(TestSpace& root, const Solutions& solutions, int style) {
  double least = infinity;
  for (const Solution& solution : solutions) {
    if (!solution.verdict.cost_is_exact) return;
    least = std::min(least, solution.verdict.cost);
  }
  double found = infinity;
  Gecode::BAB<TestSpace> search(&root, options_of(style));
  while (const std::unique_ptr<TestSpace> solved{search.next()}) found = solved->floor();
  CAPTURE(style);
  REQUIRE(found == Approx(least).margin(1e-6));
}

/// Other branchers may go first: on single routes, or on variables that the routes determine.
void post_branchers(TestSpace& space, const Solutions& solutions, Random& random) {
  const auto determined = [](const Solution& solution) {
    return std::ranges::all_of(solution.verdict.values, [](Range range) { return range.first == range.second; });
  };
  const auto narrow = [](const Gecode::IntVar& value) { return value.size() < 100; };
  if (random.chance(0.5) && std::ranges::all_of(solutions, determined) && !solutions.empty() &&
      std::all_of(space.values.begin(), space.values.end(), narrow)) {
    Gecode::branch(space, space.values, Gecode::INT_VAR_NONE(), Gecode::INT_VAL_SPLIT_MIN());
  }
  if (random.chance(0.3)) branch(space, space.family[random.below(space.family.size())]);
  branch(space, space.family);
}

void check_partial_domain(Shape shape, Random& random, const Post& post, Solutions solutions, int style) {
  TestSpace space(shape);
  std::string updates;
  for (int early = random.below(3); early > 0 && !space.failed(); --early) {
    updates += update_at_random(space, random, solutions);
  }
  post(space);
  updates += "post ";
  const auto exact = [](const Solution& solution) { return solution.verdict.cost_is_exact; };
  if (!solutions.empty() && std::ranges::all_of(solutions, exact) && random.chance(0.5)) {
    const double limit = random.pick(solutions).verdict.cost + 0.5;
    std::erase_if(solutions, [&](const Solution& solution) { return solution.verdict.cost > limit; });
    space.limit_cost(limit);
    updates += fmt::format("limit({}) ", limit);
  }
  for (int late = random.below(4); late > 0 && space.holds(); --late) {
    updates += update_at_random(space, random, solutions);
    CAPTURE(updates);
    check_none_lost(space, solutions);
  }
  CAPTURE(updates);
  check_none_lost(space, solutions);
  post_branchers(space, solutions, random);
  check_counted_once(space, solutions, style);
  check_optimum(space, solutions, style);
}

}  // namespace

void check_against_definition(Shape shape, Random& random, const Post& post, const Definition& definition) {
  constexpr int partial_domains = 6;
  TestSpace root(shape);
  post(root);
  Solutions solutions;
  for (const Routing& routing : all_routings(shape)) {
    const Verdict verdict = definition(routing);
    if (root.holds()) check_finished(root, routing, verdict);
    if (verdict.holds) solutions.push_back({&routing, verdict});
  }
  check_none_lost(root, solutions);
  post_branchers(root, solutions, random);
  const int style = random.below(3);
  check_counted_once(root, solutions, style);
  check_optimum(root, solutions, style);
  for (int round = 0; round < partial_domains; ++round) check_partial_domain(shape, random, post, solutions, round % 2);
}

std::vector<int> Trial::some_visits(int most) {
  std::vector<int> visits(shape.visits);
  std::iota(visits.begin(), visits.end(), 0);
  random.shuffle(visits);
  visits.resize(std::min(most, shape.visits));
  return visits;
}

void for_each_trial(int count, const std::vector<Shape>& shapes, const std::function<void(Trial&)>& test) {
  const char* effort = std::getenv("SEQCP_TEST_EFFORT");
  if (effort != nullptr) count *= std::stoi(effort);
  for (int seed = 0; seed < count; ++seed) {
    Trial trial{shapes[seed % shapes.size()], Random(seed), -1};
    if (trial.random.chance(0.4)) trial.route = trial.random.below(trial.shape.routes);
    CAPTURE(seed, trial.shape.visits, trial.shape.routes, trial.route);
    test(trial);
  }
}

void for_each_trial(const std::function<void(Trial&)>& test) {
  const std::vector<Shape> shapes{{1, 1}, {2, 1}, {3, 1}, {4, 1}, {2, 2}, {3, 2}, {4, 2},
                                  {3, 3}, {5, 1}, {4, 1}, {3, 2}, {4, 2}, {2, 3}, {6, 1}};
  for_each_trial(2 * static_cast<int>(shapes.size()) - 1, shapes, test);
}

}  // namespace seqcp::test
