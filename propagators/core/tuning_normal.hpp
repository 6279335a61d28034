#pragma once

namespace seqcp::tuning::compile {

/// A piece whose pattern has more numbers than this, five for each operation, is too long to be one stop's rule.
inline constexpr int longest_lifted_pattern = 2000;
/// Each pattern of a rule costs a loop on every route, so a rule with more is left in its pieces.
inline constexpr int most_lifted_patterns = 24;
/// One round may show that stops are served, the next that they share a route, and the third their order.
inline constexpr int rewrite_rounds = 4;
/// A limit is opened into the sums of one route only if it has this few; a longer sum is over routes or stops.
inline constexpr int most_opened_route_sums = 32;
/// A lag or a leg that is longer than this outweighs the tolerances of a whole route, and so implies an order.
inline constexpr double least_ordering_gap = 0.01;

}  // namespace seqcp::tuning::compile
