#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "propagators/core/cost.hpp"
#include "propagators/geometry/matrix.hpp"

namespace seqcp {

/// At most one of the visits is served; exactly one if `required`.
struct Alternatives {
  std::vector<int> visits;
  bool required = false;
};

/// What constraints tell the search about the visits.
struct Structure {
  /// What is known of one level of the objective.
  struct Level {
    // Estimates of the least and the greatest difference in price between two gaps. The latter is 0 if none differ.
    double smallest_price = infinity;
    double largest_price = 0;
    double least_cost = 0;        // a guess at a cost that no plan can beat
    bool more_than_fees = false;  // it has costs other than those of using routes

    void add_prices(double smallest, double largest) {
      if (!(smallest > 0)) return;
      smallest_price = std::min(smallest_price, smallest);
      largest_price += largest;
    }
  };
  /// The most by which serving a visit lowers a level's cost, wherever it goes. Prices leave this amount out.
  struct Prize {
    int visit = 0;
    int level = 0;
    double amount = 0;
  };

  std::vector<Level> levels;
  std::vector<Prize> prizes;
  std::vector<std::pair<int, int>> together;
  std::vector<std::pair<int, int>> before;
  std::vector<std::pair<int, int>> bundles;  // both are served or neither, on any routes
  std::vector<Alternatives> alternatives;
  std::vector<int> wanted;                     // must be served
  std::vector<std::vector<int>> related;       // a rule ties them, so they are best relaxed at once
  std::vector<std::vector<double>> urgencies;  // each ranks the visits: the higher, the sooner it should be placed
  Matrix legs;                                 // the distances that the objective sums, if any
  double leg_weight = 0;
  int leg_level = 0;
  int time_address = -1;        // of node 0's earliest time, if there are times
  bool priced = false;          // screens tell good gaps from bad ones
  bool route_fees = false;      // using a route has a cost
  bool unpriced_costs = false;  // screens do not see every cost of an insertion
  bool breakable = false;       // `address::broken` may rise
  bool balances_alone = false;  // and only because of balances, which read all routes
  bool nested = false;          // pairs never cross, so routes consist of blocks
  bool adjustable = false;      // `propose` may return adjustments
};

}  // namespace seqcp
