#include "cp/solver/local/worker_pool.hpp"

#include <system_error>

#include "cp/solver/deadline.hpp"

namespace seqcp::solver {

WorkerPool::WorkerPool(const Incumbent& incumbent, const LocalSearch& leader, const Budget& budget, std::uint64_t seed,
                       int size)
    : counts_(size) {
  // Far apart, so that the runs of neighbouring seeds share no search.
  constexpr std::uint64_t seed_step = 0x9e3779b97f4a7c15;
  try {
    for (int member = 0; member < size; ++member) {
      seed += seed_step;
      threads_.emplace_back([this, member, incumbent = Incumbent(incumbent), options = leader.options(), own = budget,
                             seed](const std::stop_token& from_leader) mutable {
        std::stop_source either;
        const auto stop = [&either] { either.request_stop(); };
        const std::stop_callback by_leader(from_leader, stop);
        const std::stop_callback by_caller(own.stop, stop);
        own.stop = either.get_token();
        work(member, std::move(incumbent), std::move(options), own, seed);
      });
    }
  } catch (const std::system_error&) {
    // The system has no more threads to give; those that have started will do.
    return;
  }
}

void WorkerPool::work(int member, Incumbent incumbent, compiler::Options options, const Budget& budget,
                      std::uint64_t seed) {
  try {
    const std::optional<Plan>& start = incumbent.instance().initial;
    LocalSearch local_search(incumbent, budget, seed, start ? &*start : nullptr, std::move(options));
    for (bool budget_left = true; budget_left; local_search.catch_up(budget)) {
      budget_left = local_search.run(budget, local_search.counts().moves + local_search.moves_per_report());
      exchange(incumbent);
      const std::lock_guard lock(mutex_);
      counts_[member] = local_search.counts();
    }
  } catch (const OutOfTime&) {
    return;
  } catch (...) {
    const std::lock_guard lock(mutex_);
    failure_ = std::current_exception();
  }
}

void WorkerPool::exchange(Incumbent& incumbent) {
  const std::lock_guard lock(mutex_);
  const std::optional<EvaluatedPlan>& own = incumbent.best();
  if (own && (!best_ || own->better_than(*best_))) {
    best_ = own;
  } else if (best_ && (!own || best_->better_than(*own))) {
    incumbent.offer(*best_);
  }
}

NeighbourhoodSearch::Counts WorkerPool::counts() const {
  const std::lock_guard lock(mutex_);
  NeighbourhoodSearch::Counts total;
  for (const NeighbourhoodSearch::Counts& own : counts_) total += own;
  return total;
}

void WorkerPool::finish(Incumbent& incumbent, bool stop) {
  for (std::jthread& thread : threads_) {
    if (stop) thread.request_stop();
  }
  for (std::jthread& thread : threads_) thread.join();
  threads_.clear();
  if (failure_) std::rethrow_exception(failure_);
  exchange(incumbent);
}

}  // namespace seqcp::solver
