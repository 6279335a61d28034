#pragma once

#include <string>
#include <vector>

#include "cp/evaluator/interpreter.hpp"

namespace seqcp::evaluator {

/// One way in which a condition is broken.
struct Breach {
  double amount = 1;
  std::string detail;
  std::string row = {};  // narrows the rule's own row
  bool unserved = false;
};

/// Reads a constraint such as `partition` or `capacity`. It holds if there are no breaches.
std::vector<Breach> constraint_breaches(Interpreter& interpreter, const Term& constraint);

}  // namespace seqcp::evaluator
