#pragma once

#include <array>
#include <optional>
#include <vector>

#include "propagators/core/random.hpp"
#include "search/engine/requests.hpp"

namespace seqcp {

/// Visits of one route, to be taken out and put back behind a node in this order.
struct Splice {
  std::vector<int> visits;
  int after = 0;
};

/// Finds ways to cut two or three legs of a route and join its parts otherwise: to reverse a part, or let two change
/// places (2-opt and 3-opt). Insertions alone rarely get there on a long route. It looks only at the legs' lengths;
/// the constraints judge what it finds.
class Reconnector {
 public:
  Reconnector(const Requests& requests, const Routes& routes, Random& random);

  /// Starts at a leg of the placed visit. Null if it finds no way that costs less than `allowance` more.
  const Splice* find(int visit, double allowance);

 private:
  /// A leg, seen from one of its ends.
  struct Cut {
    int near;
    int far;
    int gap;
  };

  Cut cut_at(int node, bool behind) const;
  /// The first few that `from` is nearest to, or that are nearest to it if not `outward`.
  std::span<const int> nearest(int from, bool outward);
  bool try_second(const Cut& first, const Cut& second, bool forward, double gain, double allowance);
  bool try_reversal(int first_gap, int second_gap, double allowance);
  bool try_exchange(std::array<int, 3> gaps, double allowance);
  void append(int first_gap, int last_gap, bool reversed);

  const Requests& requests_;
  const Matrix& legs_;
  const Routes& routes_;
  Random& random_;
  std::array<std::vector<std::vector<int>>, 2> nearest_;  // inward and outward, where legs are not symmetric
  int route_ = 0;
  std::span<const int> order_;
  Splice splice_;
};

}  // namespace seqcp
