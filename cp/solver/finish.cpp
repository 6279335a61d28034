#include "cp/solver/finish.hpp"

#include <algorithm>

#include "cp/solver/deadline.hpp"
#include "cp/solver/explain/conflict.hpp"
#include "cp/solver/explain/omissions.hpp"
#include "cp/solver/local/late_starts.hpp"
#include "cp/solver/time_limit.hpp"
#include "propagators/core/tuning.hpp"

namespace seqcp::solver {

namespace {

bool try_without(Incumbent& incumbent, int family, std::size_t route, std::size_t first, std::size_t count) {
  const Instance& instance = incumbent.instance();
  const Table& table = instance.tables[instance.program->families[family].table];
  const std::vector<int>& stops = incumbent.best()->plan.routes[family][route];
  const auto is_optional = [&](int visit) { return table.visits[visit].optional; };
  if (first + count > stops.size() || !std::ranges::all_of(std::span(stops).subspan(first, count), is_optional))
    return false;
  Plan plan = incumbent.best()->plan;
  std::vector<int>& kept = plan.routes[family][route];
  kept.erase(kept.begin() + static_cast<std::ptrdiff_t>(first),
             kept.begin() + static_cast<std::ptrdiff_t>(first + count));
  std::vector<int> gone(stops.begin() + static_cast<std::ptrdiff_t>(first),
                        stops.begin() + static_cast<std::ptrdiff_t>(first + count));
  if (kept.empty())
    gone.insert(gone.end(), {instance.families[family].starts[route], instance.families[family].ends[route]});
  for (std::size_t variable = 0; variable < plan.values.size(); ++variable) {
    const VariableDeclaration& declaration = instance.program->variables[variable];
    if (!declaration.per_visit || declaration.indices.front().ref != instance.program->families[family].table) continue;
    for (const int visit : gone) plan.values[variable][visit] = absent;
  }
  return incumbent.prefer(incumbent.evaluate(std::move(plan)));
}

/// Removes declared optional visits, singly or in adjacent pairs, where the plan is no worse without them. The searches
/// leave them in, as they cost nothing.
void drop_idle_visits(Incumbent& incumbent, const Budget& budget) {
  for (int family = 0; incumbent.has_plan() && family < std::ssize(incumbent.best()->plan.routes); ++family) {
    for (std::size_t route = 0; route < incumbent.best()->plan.routes[family].size(); ++route) {
      // Backwards, so that an enclosing pair is tried after the visits inside it are gone.
      for (std::size_t first = incumbent.best()->plan.routes[family][route].size();
           first-- > 0 && !budget.out_of_time();) {
        if (!try_without(incumbent, family, route, first, 1)) try_without(incumbent, family, route, first, 2);
      }
    }
  }
}

}  // namespace

Result finish(Incumbent& incumbent, bool proved, const Budget& budget, const std::function<void()>& on_final_plan) {
  const Budget to_explain = extended(budget, tuning::solve::explanation_grace);
  drop_idle_visits(incumbent, extended(budget, tuning::solve::idle_visits_grace));
  start_routes_late(incumbent);
  Result result;
  result.omissions = explain_omissions(incumbent, to_explain);
  on_final_plan();

  result.status = incumbent.has_plan() ? (proved ? Status::optimal : Status::feasible)
                                       : (proved ? Status::infeasible : Status::unknown);
  if (incumbent.best()) {
    const Instance& instance = incumbent.instance();
    result.plan = incumbent.best()->plan;
    result.evaluation = incumbent.best()->evaluation;
    if (!instance.program->outputs.empty()) result.evaluation.outputs = evaluate(instance, *result.plan).outputs;
  }
  if (result.status == Status::infeasible) {
    const Budget afresh{.time_limit = default_seconds, .moves = {}, .stop = budget.stop};
    Conflict conflict = find_conflict(incumbent, budget.time_limit ? to_explain : afresh);
    result.conflict = std::move(conflict.rules);
    result.conflict_is_minimal = conflict.minimal;
  }
  return result;
}

}  // namespace seqcp::solver
