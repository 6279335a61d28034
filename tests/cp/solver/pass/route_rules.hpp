#pragma once

#include "tests/cp/solver/random/random_case.hpp"

namespace seqcp::test {

/// A fleet of two under a few rules and costs that each read one route: reloads, batteries, breaks, directions and the
/// like. Without times it is small enough for brute force.
RandomCase draw_route_rules(Random& random, int stops, bool timed);

}  // namespace seqcp::test
