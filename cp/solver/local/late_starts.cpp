#include "cp/solver/local/late_starts.hpp"

#include <algorithm>

#include "cp/evaluator/timeline.hpp"

namespace seqcp::solver {

void start_routes_late(Incumbent& incumbent) {
  const Instance& instance = incumbent.instance();
  for (int family = 0; incumbent.best() && family < std::ssize(instance.families); ++family) {
    Plan plan = incumbent.best()->plan;
    const std::optional<Timeline> timeline = timeline_of(instance, plan, family);
    if (!timeline || !instance.program->variables[timeline->variable].type.clock) continue;
    std::vector<double>& times = plan.values[timeline->variable];
    bool changed = false;
    for (int route = 0; route < instance.families[family].routes(); ++route) {
      const std::vector<int>& stops = plan.routes[family][route];
      const double wait = stops.empty() ? 0 : times[stops.front()] - timeline->arrival[stops.front()];
      if (!(wait > tolerance)) continue;
      const int start = instance.families[family].starts[route];
      times[start] = std::min(times[start] + wait, instance.variables[timeline->variable].high[start]);
      changed = true;
    }
    if (changed) incumbent.prefer(incumbent.evaluate(std::move(plan)));
  }
}

}  // namespace seqcp::solver
