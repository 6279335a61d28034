#include "search/moves/block_move.hpp"

namespace seqcp {
namespace {

/// Moves a stretch of consecutive requests to another gap as one block (or-opt).
class BlockRelocation : public BlockMove {
 public:
  using BlockMove::BlockMove;

  double prior() const override { return has_nests() ? tuning::moves::nested_block_prior : tuning::moves::block_prior; }

  std::span<const int> choose(int seed) override {
    visit_ = context_.relaxer.placed_near(seed);
    return {};
  }

  bool cut() override {
    if (visit_ != Routes::nowhere) cutter_.cut_row(visit_);
    return visit_ != Routes::nowhere;
  }

 private:
  int visit_ = Routes::nowhere;
};

}  // namespace

std::unique_ptr<Move> block_relocation(const MoveContext& context) {
  return std::make_unique<BlockRelocation>(context);
}

}  // namespace seqcp
