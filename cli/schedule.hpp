#pragma once

#include <span>
#include <string>
#include <vector>

#include "cp/evaluator/evaluation.hpp"

namespace seqcp::cli {

/// Something that a plan has at each visit of a route: a variable, a load or a quantity.
struct ScheduleColumn {
  std::string name;
  Type type;
  std::span<const double> values;  // by visit
};

std::vector<ScheduleColumn> schedule_columns(const Instance& instance, const Plan& plan, const Evaluation& evaluation,
                                             int family);

/// The variables that have a value for each visit of the family's table.
std::vector<int> visit_variables(const Program& program, int family);

/// A route's visits with its two ends, or nothing if it is unused.
std::vector<int> served_visits(const Instance& instance, const Plan& plan, int family, int route);

}  // namespace seqcp::cli
