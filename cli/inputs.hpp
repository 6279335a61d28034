#pragma once

#include <iosfwd>

#include "cli/arguments.hpp"

namespace seqcp::cli {

/// The model on its data, with the parameters and the initial plan. Warnings go to `err`.
Instance load_instance(const Arguments& arguments, std::ostream& err);

/// The plan of `check --plan`.
Plan load_plan_to_check(const Instance& instance, const Arguments& arguments, std::ostream& err);

}  // namespace seqcp::cli
