#pragma once

#include <span>
#include <string>
#include <vector>

#include "cp/evaluator/evaluation.hpp"
#include "cp/model/program.hpp"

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

/// The family's loads that have something to carry.
std::vector<int> carried_loads(const Instance& instance, int family);

/// "start", "end" or a declared visit's name, for a position among `served_visits`; empty for a row's own visit.
std::string visit_role(const Table& table, const std::vector<int>& visits, std::size_t position);

/// What the table's text column `name` says of the visit's row; empty if it has none.
std::string row_title(const Instance& instance, int table, int visit);

/// The id of the route's vehicle. It is the route's full name where that is needed to tell routes apart.
std::string route_label(const Instance& instance, int family, int route);

/// A route's visits with its two ends, or nothing if it is unused.
std::vector<int> served_visits(const Instance& instance, const Plan& plan, int family, int route);

}  // namespace seqcp::cli
