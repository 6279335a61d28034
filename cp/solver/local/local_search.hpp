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
  /// Compiles as `leader` has, but for its own root and with its own seed.
  LocalSearch(Incumbent& incumbent, const Budget& budget, std::uint64_t seed, const Plan* start,
              compiler::Options leader);

  /// How many moves to make between two looks at the best plan, which take time in proportion to the instance.
  std::int64_t moves_per_report() const;
  /// Goes on from the incumbent's plan, if another search has found it. Searches that never part would find the same,
  /// so it does this only at some stages of the budget.
  void catch_up(const Budget& budget);
  /// Moves until it has made `until` moves in all, or the budget is spent, or a report is due by a time limit. Returns
  /// whether some of it is left.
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
