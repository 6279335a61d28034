#include "cp/solver/local/idle_visits.hpp"

#include <algorithm>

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

}  // namespace

void drop_idle_visits(Incumbent& incumbent, const Budget& budget) {
  for (int family = 0; incumbent.has_plan() && family < std::ssize(incumbent.best()->plan.routes); ++family) {
    for (std::size_t route = 0; route < incumbent.best()->plan.routes[family].size(); ++route) {
      // Backwards, so that a pair which held an idle one is tried after it.
      for (std::size_t first = incumbent.best()->plan.routes[family][route].size();
           first-- > 0 && !budget.out_of_time();) {
        if (!try_without(incumbent, family, route, first, 1)) try_without(incumbent, family, route, first, 2);
      }
    }
  }
}

}  // namespace seqcp::solver
