#pragma once

#include <cstdint>
#include <optional>

#include "cp/solver/local/local_search.hpp"
#include "cp/solver/solve.hpp"
#include "tests/catch.hpp"

namespace seqcp::test::project {

enum class Search : std::uint8_t { local, exact };

struct Found {
  Plan plan;
  double objective = 0;
};

/// The best plan that holds. `solve` lets each search help the other on a small case, so here they run alone.
inline std::optional<Found> best_plan(const Instance& instance, Search search) {
  if (search == Search::local) {
    const Budget budget{{}, 20000};
    solver::Incumbent incumbent(instance, {});
    solver::LocalSearch(incumbent, budget, 1, nullptr).run(budget, *budget.moves);
    if (!incumbent.has_plan()) return std::nullopt;
    return Found{incumbent.best()->plan, incumbent.best()->evaluation.objective};
  }
  SolveOptions options;
  options.exact = true;
  options.moves = 0;
  options.time_limit = 10;
  const Result result = solve(instance, options);
  CHECK(result.status == (result.solved() ? Status::optimal : Status::infeasible));
  if (!result.solved()) return std::nullopt;
  return Found{*result.plan, result.evaluation.objective};
}

}  // namespace seqcp::test::project
