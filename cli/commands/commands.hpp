#pragma once

#include <iosfwd>

#include "cli/commands/arguments.hpp"

namespace seqcp::cli {

// Each returns the exit code, and throws an `Error` on bad input.

int solve_command(const Arguments& arguments, std::ostream& out, std::ostream& err, bool err_is_terminal);
int init_command(const Arguments& arguments, std::ostream& out);
int check_command(const Arguments& arguments, std::ostream& out, std::ostream& err);
int models_command(const Arguments& arguments, std::ostream& out);

}  // namespace seqcp::cli
