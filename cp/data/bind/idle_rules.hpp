#pragma once

#include <string>
#include <vector>

#include "cp/evaluator/evaluation.hpp"

namespace seqcp {

/// A row that a `visits` declaration names has no visit of its own, and what reads it is skipped. Warns of each rule or
/// term that reads nothing but such rows in some place, or any such row in a list, as its author must have meant
/// otherwise.
void warn_of_idle_rules(const Instance& instance, std::vector<std::string>& warnings);

/// A warning for each term of the objective that is absent in the evaluated plan.
std::vector<std::string> absent_term_warnings(const Instance& instance, const Evaluation& evaluation);

}  // namespace seqcp
