#pragma once

#include <string>
#include <vector>

#include "cp/evaluator/evaluation.hpp"

namespace seqcp {

/// A row that a `visits` declaration names has no visit of its own, so what reads it is skipped. That is probably a
/// mistake where an expression reads only such rows, or a list has any. Warns of each such rule or term.
void warn_of_idle_rules(const Instance& instance, std::vector<std::string>& warnings);

/// A warning for each term of the objective that is absent in the evaluated plan.
std::vector<std::string> absent_term_warnings(const Instance& instance, const Evaluation& evaluation);

}  // namespace seqcp
