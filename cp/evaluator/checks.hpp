#pragma once

#include <vector>

#include "cp/evaluator/evaluation.hpp"
#include "cp/evaluator/interpreter.hpp"

namespace seqcp::evaluator {

/// Adds what is wrong whatever the rules say: repeats and non-stops on routes, and missing or out-of-bounds values.
void check_form(const Instance& instance, const PlanView& view, std::vector<Violation>& violations);

/// Adds each broken row of each rule.
void check_rules(Interpreter& interpreter, std::vector<Violation>& violations);

}  // namespace seqcp::evaluator
