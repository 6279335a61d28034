#pragma once

#include "models/formats/sol_format.hpp"

namespace seqcp {

// Both write CVRPLIB's form and read it too.

/// Also reads TSPLIB's tours.
SolFormat tsplib_tour_sol(const Source& benchmark);

/// Also reads a list with a line `file cost violations stops...` for each instance, and takes the benchmark's line.
SolFormat listed_tour_sol(const Source& benchmark);

}  // namespace seqcp
