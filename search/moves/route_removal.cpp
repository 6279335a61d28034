#include "search/moves/removal_move.hpp"

namespace seqcp {
namespace {

/// All of the seed's route, and a few of the seed's neighbours on other routes.
class RouteRemoval : public RemovalMove {
 public:
  using RemovalMove::RemovalMove;

  double prior() const override { return tuning::moves::route_prior; }

  void take(int seed, int /*size*/) override {
    using namespace tuning::relax;
    Relaxer& relaxer = context_.relaxer;
    const int visit = relaxer.placed_near(seed);
    if (visit == Routes::nowhere) return;
    const std::span<const int> stops = context_.routes.stops(context_.routes.route_of(visit));
    if (std::ssize(stops) > longest_route) return relaxer.take_string_around(visit, longest_route);
    for (const int stop : stops) relaxer.take(stop);
    relaxer.take_neighbours(seed, relaxer.placed_taken() + context_.random.between(0, most_beside_route));
  }
};

}  // namespace

std::unique_ptr<Move> route_removal(const MoveContext& context) { return std::make_unique<RouteRemoval>(context); }

}  // namespace seqcp
