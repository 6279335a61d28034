#pragma once

#include <memory>

#include "cp/compiler/compilation.hpp"
#include "cp/solver/incumbent.hpp"
#include "search/engine/budget.hpp"
#include "search/engine/neighbourhood_search.hpp"

namespace seqcp::solver {

/// Local search on a compiled model. It hands its best plans to the incumbent.
class LocalSearch {
 public:
  static constexpr double seconds_per_report = 1;

  /// Builds a first plan, from `start` if that is given. Throws `OutOfTime` if the model cannot be compiled in time.
  LocalSearch(Incumbent& incumbent, const Budget& budget, std::uint64_t seed, const Plan* start);
  /// Compiles its own root with the first thread's options, and so shares that thread's matrices.
  LocalSearch(Incumbent& incumbent, const Budget& budget, std::uint64_t seed, const Plan* start,
              compiler::Options leader);

  /// The number of moves between two readings of the best plan.
  std::int64_t moves_per_report() const;
  /// Continues from the incumbent's plan if another search found a better one. It does so only at some stages of the
  /// budget, to keep the searches diverse.
  void catch_up(const Budget& budget);
  /// Searches until it has made `until` moves in all, the budget is spent, or under a time limit a report is due.
  /// Returns whether any budget is left.
  bool run(const Budget& budget, std::int64_t until);

  /// The stops that the plan leaves out although no rule asks for them. Of alternatives, only one counts.
  int count_left_out(const Plan& plan) const;

  NeighbourhoodSearch::Counts counts() const { return search_->counts(); }
  const compiler::Options& options() const { return options_; }
  const compiler::Compilation& compilation() const { return *compilation_; }

 private:
  Plan best_plan();
  void submit_best();

  Incumbent& incumbent_;
  compiler::Options options_;
  std::unique_ptr<compiler::Compilation> compilation_;
  std::unique_ptr<NeighbourhoodSearch> search_;
  NeighbourhoodSearch::Best confirmed_;
  std::optional<EvaluatedPlan> own_best_;
  double next_catch_up_ = 0;
};

}  // namespace seqcp::solver
