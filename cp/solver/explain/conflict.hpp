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

/// For a model that is proved to have no plan: waives one rule after another, as long as that can still be proved.
Conflict find_conflict(const Incumbent& incumbent, const Budget& budget);

}  // namespace seqcp::solver
