#include <algorithm>

#include "search/moves/removal_move.hpp"

namespace seqcp {
namespace {

/// Those of the seed's neighbours that are served at about its time.
class TimeSliceRemoval : public RemovalMove {
 public:
  using RemovalMove::RemovalMove;

  double prior() const override { return time_address_ >= 0 ? tuning::moves::time_slice_prior : 0; }

  void take(int seed, int size) override {
    const int visit = context_.relaxer.placed_near(seed);
    if (visit == Routes::nowhere) return;
    const double* times = context_.domain.state().from(time_address_);
    by_distance_.clear();
    for (const int other : context_.requests.neighbours(seed))
      by_distance_.emplace_back(std::abs(times[other] - times[visit]), other);
    // Two visits may belong to one request.
    const auto last =
        by_distance_.begin() + std::min<std::ptrdiff_t>(2 * std::ptrdiff_t{size}, std::ssize(by_distance_));
    std::nth_element(by_distance_.begin(), last, by_distance_.end());
    std::sort(by_distance_.begin(), last);
    for (const auto& [distance, other] : std::span(by_distance_.begin(), last)) {
      if (context_.relaxer.placed_taken() >= size) return;
      context_.relaxer.take(other);
    }
  }

 private:
  int time_address_ = context_.requests.structure().time_address;
  std::vector<std::pair<double, int>> by_distance_;  // in time
};

}  // namespace

std::unique_ptr<Move> time_slice_removal(const MoveContext& context) {
  return std::make_unique<TimeSliceRemoval>(context);
}

}  // namespace seqcp
