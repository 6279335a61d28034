#pragma once

#include <string>
#include <utility>

#include "cp/evaluator/constraints.hpp"

namespace seqcp::evaluator {

/// Says why a condition is false, and by how much.
Breach explain(Interpreter& interpreter, const Term& condition);

/// Both numbers, with enough decimals to show that they differ.
std::pair<std::string, std::string> format_apart(double a, double b);

}  // namespace seqcp::evaluator
