#pragma once

#include <span>
#include <vector>

#include "cp/model/program.hpp"

namespace seqcp {

/// Whether the family is a single sequence without a depot, alone over its table, whose order and ends the model never
/// reads. It then only lists rows, and what a plan decides is in their variables.
bool is_bare_order(const Program& program, int family);

/// By rising value, then by number. Visits without a value come last.
void sort_by_values(std::vector<int>& visits, std::span<const double> values);

}  // namespace seqcp
