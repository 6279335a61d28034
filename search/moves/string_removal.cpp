#include "search/moves/removal_move.hpp"

namespace seqcp {
namespace {

/// Strings of consecutive visits from a few nearby routes, as in SISR (Christiaens and Vanden Berghe 2020).
class StringRemoval : public RemovalMove {
 public:
  using RemovalMove::RemovalMove;
  double prior() const override { return tuning::moves::string_prior; }
  void take(int seed, int size) override { context_.relaxer.take_strings(seed, size); }
};

}  // namespace

std::unique_ptr<Move> string_removal(const MoveContext& context) { return std::make_unique<StringRemoval>(context); }

}  // namespace seqcp
