#pragma once

namespace seqcp::tuning::compile {

/// A piece whose pattern has more numbers than this, five for each operation, is too long to be one stop's rule.
inline constexpr int longest_lifted_pattern = 2000;
/// Each pattern of a rule costs a loop on every route, so a rule with more is left in its pieces.
inline constexpr int most_lifted_patterns = 24;

}  // namespace seqcp::tuning::compile
