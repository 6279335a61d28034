#pragma once

#include <string>

#include "tests/cp/solver/random/random_case.hpp"

namespace seqcp::test {

/// How the solver's answers compare with brute force.
struct Comparison {
  std::string fault;      // empty if all agree
  bool compared = false;  // false if the case has too many plans, or no finite optimum
  bool feasible = false;
  bool proved = false;
  bool local_search_found_plan = false;
  bool local_search_found_optimum = false;
};

/// Checks each way to solve the case: proof alone, local search alone, `complete`,
/// and `solve` with and without `exact`. Real variables may do better than brute force, and need not be proved. With
/// more than `most_plans` plans, only local search is checked, and the proof on the routes that it finds.
Comparison cross_check(const RandomCase& sample, int most_plans);

}  // namespace seqcp::test
