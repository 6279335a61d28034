#include "cp/solver/local/worker_pool.hpp"

#include <system_error>

#include "cp/solver/deadline.hpp"

namespace seqcp::solver {

WorkerPool::WorkerPool(const Judge& judge, const Explorer& leader, const Budget& budget, std::uint64_t seed, int size)
    : counts_(size) {
  // Far apart, so that the runs of neighbouring seeds share no search.
  constexpr std::uint64_t seed_step = 0x9e3779b97f4a7c15;
  try {
    for (int member = 0; member < size; ++member) {
      seed += seed_step;
      threads_.emplace_back([this, member, judge = Judge(judge), options = leader.options(), own = budget,
                             seed](const std::stop_token& dismissal) mutable {
        std::stop_source either;
        const auto stop = [&either] { either.request_stop(); };
        const std::stop_callback by_leader(dismissal, stop);
        const std::stop_callback by_caller(own.stop, stop);
        own.stop = either.get_token();
        work(member, std::move(judge), std::move(options), own, seed);
      });
    }
  } catch (const std::system_error&) {
    // The system has no more threads to give; those that have started will do.
    return;
  }
}

void WorkerPool::work(int member, Judge judge, compiler::Options options, const Budget& budget, std::uint64_t seed) {
  try {
    const std::optional<Plan>& start = judge.instance().initial;
    Explorer explorer(judge, budget, seed, start ? &*start : nullptr, std::move(options));
    for (bool budget_left = true; budget_left; explorer.catch_up(budget)) {
      budget_left = explorer.run(budget, explorer.counts().moves + explorer.moves_a_report());
      exchange(judge);
      const std::lock_guard lock(mutex_);
      counts_[member] = explorer.counts();
    }
  } catch (const OutOfTime&) {
    return;
  } catch (...) {
    const std::lock_guard lock(mutex_);
    failure_ = std::current_exception();
  }
}

void WorkerPool::exchange(Judge& judge) {
  const std::lock_guard lock(mutex_);
  const std::optional<Judged>& own = judge.best();
  if (own && (!best_ || own->better_than(*best_))) {
    best_ = own;
  } else if (best_ && (!own || best_->better_than(*own))) {
    judge.offer(*best_);
  }
}

NeighbourhoodSearch::Counts WorkerPool::counts() const {
  const std::lock_guard lock(mutex_);
  NeighbourhoodSearch::Counts total;
  for (const NeighbourhoodSearch::Counts& own : counts_) total += own;
  return total;
}

void WorkerPool::finish(Judge& judge, bool stop) {
  for (std::jthread& thread : threads_) {
    if (stop) thread.request_stop();
  }
  for (std::jthread& thread : threads_) thread.join();
  threads_.clear();
  if (failure_) std::rethrow_exception(failure_);
  exchange(judge);
}

}  // namespace seqcp::solver
