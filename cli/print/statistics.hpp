#pragma once

#include <iosfwd>

#include "cp/solver/solve.hpp"

namespace seqcp::cli {

/// Figures derived from a search's counts. A rate over nothing is 0.
struct Rates {
  double moves_per_second = 0;
  double relaxed_per_move = 0;
  double reinserted_per_second = 0;
};

Rates rates_of(const Statistics& statistics);

/// Of this process so far.
double peak_memory_megabytes();

void print_statistics(const Statistics& statistics, std::ostream& out);

}  // namespace seqcp::cli
