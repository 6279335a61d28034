#pragma once

#include <string>

#include "cp/solver/solve.hpp"

namespace seqcp::cli {

/// The text of `--output x.csv`: a row for each visit, served or not. After semicolons, decimals have a comma.
std::string plan_csv(const Instance& instance, const Result& result, char separator);

}  // namespace seqcp::cli
