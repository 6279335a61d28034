#include "search/moves/block_move.hpp"

namespace seqcp {
namespace {

/// Parts a few pairs from the requests nested within them, and reinserts pairs and contents as separate blocks.
class NestSplitting : public BlockMove {
 public:
  using BlockMove::BlockMove;

  double prior() const override { return has_nests() ? tuning::moves::nested_block_prior : 0; }

  std::span<const int> choose(int seed) override {
    context_.relaxer.begin(seed);
    context_.relaxer.take_strings(seed, context_.random.between(1, tuning::relax::most_nests_split));
    return context_.relaxer.chosen();
  }

  bool cut() override {
    cutter_.cut_apart(context_.relaxer.chosen());
    return true;
  }
};

}  // namespace

std::unique_ptr<Move> nest_splitting(const MoveContext& context) { return std::make_unique<NestSplitting>(context); }

}  // namespace seqcp
