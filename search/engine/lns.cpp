#include "search/engine/lns.hpp"

#include "search/engine/neighbourhood_search.hpp"

namespace seqcp {

std::unique_ptr<Gecode::Space> lns(std::unique_ptr<Gecode::Space> root, Subject subject, Budget budget,
                                   std::uint64_t seed) {
  if (!budget.time_limit && !budget.moves) budget.time_limit = 10;
  NeighbourhoodSearch search(std::move(root), std::move(subject), seed);
  search.construct([&] { return budget.out_of_time(); });
  for (double progress = budget.progress(0); progress < 1; progress = budget.progress(search.counts().moves)) {
    search.move(progress);
  }
  const std::shared_ptr<Gecode::Space>& best = search.best().solved;
  return std::unique_ptr<Gecode::Space>(best ? best->clone() : nullptr);
}

}  // namespace seqcp
