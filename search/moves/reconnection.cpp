#include <algorithm>
#include <cmath>

#include "propagators/core/tuning.hpp"
#include "search/engine/move.hpp"
#include "search/relax/reconnector.hpp"

namespace seqcp {
namespace {

/// Reverses a part of a route, or lets two parts change places (2-opt and 3-opt).
class Reconnection : public Move {
 public:
  using Move::Move;

  double prior() const override {
    using namespace tuning::moves;
    if (!structure_.legs || !structure_.together.empty()) return 0;
    const double stops_a_route =
        context_.routes.visits() / std::max(1.0, static_cast<double>(context_.routes.used_routes().size()));
    return reconnection_prior * std::pow(std::min(1.0, stops_a_route / long_route), 2);
  }
  bool can_add_requests() const override { return false; }
  bool preselects() const override { return true; }

  std::span<const int> choose(int seed) override {
    visit_ = context_.relaxer.placed_near(seed);
    return {};
  }

  bool propose(const Attempt& attempt) override {
    moved_ = 0;
    if (visit_ == Routes::nowhere) return false;
    const Splice* splice = reconnector_.find(visit_, attempt.acceptance.allowance(structure_.leg_level));
    if (splice == nullptr) return false;
    moved_ = std::ssize(splice->visits);
    context_.removal.begin();
    context_.removal.touch(context_.routes.route_of(splice->after));
    context_.domain.remove(splice->visits);
    context_.removal.reopen();
    if (!context_.domain.insert_block(splice->after, splice->visits) || !context_.removal.propagate()) return false;
    context_.dive.tidy();
    return true;
  }

  std::int64_t effort(std::int64_t /*visits*/) const override {
    return tuning::moves::reconnection_effort + moved_ / tuning::moves::spliced_visits_an_effort;
  }

 private:
  const Structure& structure_ = context_.requests.structure();
  Reconnector reconnector_{context_.requests, context_.routes, context_.random};
  int visit_ = Routes::nowhere;
  std::int64_t moved_ = 0;
};

}  // namespace

std::unique_ptr<Move> reconnection(const MoveContext& context) { return std::make_unique<Reconnection>(context); }

}  // namespace seqcp
