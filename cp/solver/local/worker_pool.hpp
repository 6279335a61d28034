#pragma once

#include <exception>
#include <mutex>
#include <optional>
#include <thread>
#include <vector>

#include "cp/solver/local/local_search.hpp"

namespace seqcp::solver {

/// Further local searches, each on a thread with its own root and incumbent. They share only their best plans.
class WorkerPool {
 public:
  /// Each searches within the whole of `budget`.
  WorkerPool(const Incumbent& incumbent, const LocalSearch& leader, const Budget& budget, std::uint64_t seed, int size);

  /// Gives the better plan to whichever lacks it, the pool or the incumbent. Safe to call from any thread.
  void exchange(Incumbent& incumbent);
  /// Of the moves so far.
  NeighbourhoodSearch::Counts counts() const;
  /// Waits for the searches, which end early if `stop`. Rethrows an exception from any of them.
  void finish(Incumbent& incumbent, bool stop);

 private:
  void work(int member, Incumbent incumbent, compiler::Options options, const Budget& budget, std::uint64_t seed);

  mutable std::mutex mutex_;
  std::optional<EvaluatedPlan> best_;
  std::vector<NeighbourhoodSearch::Counts> counts_;
  std::exception_ptr failure_;
  std::vector<std::jthread> threads_;  // last, so that they end before what they use
};

}  // namespace seqcp::solver
