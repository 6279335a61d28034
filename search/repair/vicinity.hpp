#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "propagators/core/random.hpp"
#include "propagators/core/tuning.hpp"
#include "search/engine/requests.hpp"

namespace seqcp {

/// Lists every route whole. Idle ones come only if `may_open`.
void list_all_routes(const Routes& routes, bool may_open, std::vector<Stretch>& stretches);

/// Chooses where a visit looks for a place, so that the work does not grow with the instance: beside its neighbours,
/// where the move has taken visits out, and in a few places drawn at random.
class Vicinity {
 public:
  Vicinity(const Requests& requests, const Routes& routes, Random& random);

  /// Starts a move. The holes are the gaps behind those of the nodes that are placed.
  void set_holes(std::span<const int> nodes);
  /// The first plan draws no used routes: far ones would be filled with what lies on their way.
  void set_first_plan(bool first) { first_plan_ = first; }

  /// Lists routes whole, for one visit or two. Of the idle ones it takes one, and only if `may_open`.
  void list_routes(int visit, int other, bool may_open, std::vector<Stretch>& stretches);
  /// Replaces each long one of the first `count` stretches by its parts near the visit, and drops those after them.
  void focus(int visit, std::size_t count, std::vector<Stretch>& stretches) {
    stretches.resize(count);
    for (std::size_t index = 0; index < count; ++index) {
      if (stretches[index].last - stretches[index].first >= tuning::repair::long_stretch)
        split(visit, index, stretches);
    }
  }

 private:
  std::uint32_t draw(std::size_t count);
  void split(int visit, std::size_t index, std::vector<Stretch>& stretches);

  const Requests& requests_;
  const Routes& routes_;
  std::uint64_t state_;
  bool first_plan_ = false;
  std::vector<int> holes_;
  std::vector<std::uint64_t> blocks_;  // a bit for each few gaps of a route
};

}  // namespace seqcp
