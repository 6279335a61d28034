#pragma once

#include "propagators/core/tuning.hpp"
#include "search/engine/move.hpp"

namespace seqcp {

/// A move that removes some requests and reinserts them greedily. Subclasses only say which.
class RemovalMove : public Move {
 public:
  using Move::Move;

  std::span<const int> choose(int seed) final {
    context_.relaxer.begin(seed);
    take(seed, context_.random.between(tuning::relax::fewest_requests, tuning::relax::most_requests));
    context_.relaxer.take_dependants();
    return context_.relaxer.chosen();
  }

  bool propose(const Attempt& attempt) final {
    return remove() && context_.dive.run(attempt.queue, attempt.cut_off, attempt.interrupted);
  }

 protected:
  /// Gives the relaxer about `size` placed requests. It has the seed's already.
  virtual void take(int seed, int size) = 0;
  virtual bool remove() { return context_.removal.run(context_.relaxer.chosen()); }
};

}  // namespace seqcp
