#pragma once

#include <exception>
#include <mutex>
#include <optional>
#include <thread>
#include <vector>

#include "cp/solver/local/explorer.hpp"

namespace seqcp::solver {

/// Further local searches, each on a thread with a root and a judge of its own. They share only their best plans.
class WorkerPool {
 public:
  /// Each searches within the whole of `budget`.
  WorkerPool(const Judge& judge, const Explorer& leader, const Budget& budget, std::uint64_t seed, int size);

  /// Gives the better plan to whichever lacks it, the pool or the judge. Safe to call from any thread.
  void exchange(Judge& judge);
  /// Of the moves so far.
  NeighbourhoodSearch::Counts counts() const;
  /// Waits for the searches, which end early if `stop`. Throws what any of them has.
  void finish(Judge& judge, bool stop);

 private:
  void work(int member, Judge judge, compiler::Options options, const Budget& budget, std::uint64_t seed);

  mutable std::mutex mutex_;
  std::optional<Judged> best_;
  std::vector<NeighbourhoodSearch::Counts> counts_;
  std::exception_ptr failure_;
  std::vector<std::jthread> threads_;  // last, so that they end before what they use
};

}  // namespace seqcp::solver
