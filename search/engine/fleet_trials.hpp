#pragma once

#include <cstdint>
#include <optional>

#include "propagators/core/cost.hpp"
#include "propagators/core/random.hpp"
#include "vars/domain.hpp"

namespace seqcp {

/// Where using a route has a price, emptying one pays only at the last visit, so no single move leads there. A trial
/// gives a route up, and leaves the search some moves to find room for its requests. This decides when.
class FleetTrials {
 public:
  struct Trial {
    Domain before;
    Cost cost;
    int most_routes;
  };

  bool due(std::int64_t moves, double progress) const { return !trial_ && moves >= next_ && progress < 0.75; }
  bool over(std::int64_t moves, double progress) const { return trial_ && (moves >= next_ || progress > 0.85); }
  const std::optional<Trial>& trial() const { return trial_; }

  /// Gives the route to empty, a short one if it can. There must be a used one.
  int begin(const Domain& domain, const Cost& cost, std::int64_t moves, Random& random) {
    const Routes& routes = domain.routes();
    trial_.emplace(Trial{domain, cost, static_cast<int>(routes.used_routes().size()) - 1});
    next_ = moves + length_;
    int shortest = random.pick(routes.used_routes());
    for (const int route : {random.pick(routes.used_routes()), random.pick(routes.used_routes())}) {
      if (routes.size(route) < routes.size(shortest)) shortest = route;
    }
    return shortest;
  }

  /// Trials that fail get longer and rarer.
  void end(bool succeeded, std::int64_t moves) {
    trial_.reset();
    next_ = moves + (succeeded ? 0 : 2 * length_);
    length_ += succeeded ? 0 : length_ / 2;
  }

 private:
  std::optional<Trial> trial_;
  std::int64_t next_ = 1000;
  std::int64_t length_ = 1500;
};

}  // namespace seqcp
