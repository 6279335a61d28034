#include "search/moves/removal_move.hpp"

namespace seqcp {
namespace {

/// Requests drawn at random, which need not lie near each other.
class RandomRemoval : public RemovalMove {
 public:
  using RemovalMove::RemovalMove;

  double prior() const override { return tuning::moves::random_prior; }

  void take(int /*seed*/, int size) override {
    for (int draw = 0; draw < size; ++draw) context_.relaxer.take(context_.relaxer.draw_seed());
  }
};

}  // namespace

std::unique_ptr<Move> random_removal(const MoveContext& context) { return std::make_unique<RandomRemoval>(context); }

}  // namespace seqcp
