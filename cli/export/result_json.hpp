#pragma once

#include <string>

#include "cp/solver/solve.hpp"

namespace seqcp::cli {

/// The text of `--output x.json`: what `print_result` says, what `plan_from_json` needs, and the statistics.
std::string result_json(const Instance& instance, const Result& result);

/// What `check --json` prints.
std::string check_json(const PlanCheck& check);

}  // namespace seqcp::cli
