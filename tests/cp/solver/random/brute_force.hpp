#pragma once

#include <functional>

#include "cp/model/instance.hpp"

namespace seqcp::test {

/// Plans that the model is known to rule out, and that need not be listed.
struct Shortcuts {
  bool all_served = false;  // the first family serves every visit that is not optional
  bool timed = false;       // along its legs, the first variable rises by at least the first matrix
};

/// Calls `visit` with every plan whose values are integers, until it returns false. Returns false if it did,
/// or if too many routes turn out to have no times.
bool for_each_plan(const Instance& instance, Shortcuts shortcuts, const std::function<bool(const Plan&)>& visit);

}  // namespace seqcp::test
