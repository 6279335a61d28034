#include "search/moves/removal_move.hpp"

namespace seqcp {
namespace {

/// The seed's nearest neighbours, whatever their routes.
class RelatedRemoval : public RemovalMove {
 public:
  using RemovalMove::RemovalMove;
  double prior() const override { return tuning::moves::related_prior; }
  void take(int seed, int size) override { context_.relaxer.take_neighbours(seed, size); }
};

}  // namespace

std::unique_ptr<Move> related_removal(const MoveContext& context) { return std::make_unique<RelatedRemoval>(context); }

}  // namespace seqcp
