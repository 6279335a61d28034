#pragma once

#include <vector>

#include "cp/model/instance.hpp"

namespace seqcp::cli {

/// For each route of a family, how many stops it serves. A vehicle's own declared visits, such as reloads, do not
/// count. Nor do optional declared visits, unless they are the work itself: a rule asks for a number of them, or the
/// plan serves nothing else.
std::vector<int> served_stop_counts(const Instance& instance, const Plan& plan, int family);

}  // namespace seqcp::cli
