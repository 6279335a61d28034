#pragma once

#include <iosfwd>
#include <string>
#include <vector>

#include "cli/commands/inputs.hpp"

namespace seqcp::cli {

/// Throws unless each file of `--output` and `--report` suits the model and can be written. It runs ahead of the
/// search, so that no plan is found only to be lost.
void require_usable_outputs(const Arguments& arguments, const Inputs& inputs);

/// Shortens the search by the time that a large plan takes to print and write.
void reserve_writing_time(const Arguments& arguments, const Instance& instance, SolveOptions& options);

/// Writes every file that it can, and then throws if any failed.
void write_outputs(const Arguments& arguments, const Inputs& inputs, const Result& result,
                   const std::vector<Progress>& improvements, std::ostream& err);

}  // namespace seqcp::cli
