#pragma once

#include <memory>

#include "cp/compiler/compilation.hpp"
#include "cp/solver/judge.hpp"
#include "search/budget.hpp"
#include "search/neighbourhood_search.hpp"

namespace seqcp::solver {

/// Local search on a compiled model. It hands its best plans to the judge.
class Explorer {
 public:
  /// Builds a first plan, from `start` if that is given. Throws `OutOfTime` if the model cannot be compiled in time.
  Explorer(Judge& judge, const Budget& budget, std::uint64_t seed, const Plan* start);

  /// Moves until it has made `until` moves in all, or the budget is spent. Returns whether some of it is left.
  bool run(const Budget& budget, std::int64_t until);

  NeighbourhoodSearch::Counts counts() const { return search_->counts(); }
  const compiler::Compilation& compilation() const { return *compilation_; }

 private:
  void start_search(compiler::Options options, const Budget& budget, std::uint64_t seed, const Plan* start);
  std::vector<double> weigh_levels() const;
  Plan best_plan() const;
  void submit_best();

  Judge& judge_;
  std::unique_ptr<compiler::Compilation> compilation_;
  std::unique_ptr<NeighbourhoodSearch> search_;
  NeighbourhoodSearch::Best confirmed_;
};

}  // namespace seqcp::solver
