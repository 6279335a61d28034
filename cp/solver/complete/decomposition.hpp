#pragma once

#include <vector>

#include "cp/solver/complete/problem.hpp"
#include "search/engine/budget.hpp"

namespace seqcp::solver::completion {

struct Solution {
  std::vector<double> values;  // by node; only the entries of variables matter
  std::vector<bool> settled;   // by node: a variable whose group has values under which all its conditions hold
  std::vector<int> blamed;     // conditions that were given up because they cannot hold with the others
  std::vector<int> unsure;     // those given up because the work ran out, in groups that cannot hold anyway
};

/// Splits the variables into groups that no condition ties together, such as routes, and solves each on its own.
/// It spends about `steps` of `Work` on deciding the hard groups, and as many on the blame. The budget may end it
/// sooner.
Solution solve_by_groups(Problem& problem, std::int64_t steps, const Budget& budget);

}  // namespace seqcp::solver::completion
