#pragma once

#include "propagators/core/tuning.hpp"
#include "search/engine/move.hpp"
#include "search/relax/block_cutter.hpp"

namespace seqcp {

/// A move that cuts blocks out of the routes and reinserts each as one piece. Subclasses only say which.
class BlockMove : public Move {
 public:
  using Move::Move;

  bool can_add_requests() const final { return false; }

  bool propose(const Attempt& attempt) final {
    Removal& removal = context_.removal;
    removal.begin();
    if (!cut()) return false;
    removal.note_removed(cutter_.removed(), cutter_.touched());
    removal.reopen();
    return removal.propagate() && context_.dive.run(cutter_.blocks(), attempt.cut_off);
  }

  std::int64_t effort(std::int64_t /*visits*/) const final {
    return tuning::moves::block_effort * std::ssize(cutter_.blocks());
  }

 protected:
  /// Returns false if there is nothing to cut.
  virtual bool cut() = 0;
  bool has_nests() const { return context_.requests.structure().nested || context_.requests.has_wrappers(); }

  BlockCutter cutter_{context_.requests, context_.domain, context_.random};
};

}  // namespace seqcp
