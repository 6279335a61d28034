#pragma once

#include <string>
#include <vector>

#include "cp/solver/incumbent.hpp"
#include "search/engine/budget.hpp"

namespace seqcp::solver {

struct Conflict {
  std::vector<std::string> rules;
  bool minimal = true;
};

/// For a model that is proved infeasible: drops each rule without which it is still proved so, and returns the others.
Conflict find_conflict(const Incumbent& incumbent, const Budget& budget);

}  // namespace seqcp::solver
