#pragma once

#include <iosfwd>
#include <string_view>

#include "cp/solver/solve.hpp"

namespace seqcp::cli {

std::string_view status_name(Status status);
std::string_view status_meaning(Status status);

/// The plan, what it leaves out and why, what it costs, and last its status. Nothing in it depends on the running time.
void print_result(const Instance& instance, const Result& result, std::ostream& out);

}  // namespace seqcp::cli
