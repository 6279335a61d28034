#pragma once

#include "cp/formula/formulas.hpp"

namespace seqcp::compiler {

/// A scalar operator on ranges that are not empty. Any other operator may give any value.
Range apply(Op op, const Range& a, const Range& b);
Range logic(Op op, const Range& a, const Range& b);
/// As `accumulate`, starting from `Range::of(empty_aggregate(op))`.
Range accumulate(Op op, const Range& total, const Range& element);

}  // namespace seqcp::compiler
