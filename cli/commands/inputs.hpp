#pragma once

#include <iosfwd>

#include "cli/commands/arguments.hpp"
#include "models/formats/sol_format.hpp"

namespace seqcp::cli {

struct Inputs {
  Instance instance;               // the model on its data, with the parameters and the initial plan
  SolFormat sol;                   // the form that goes with the data
  std::vector<std::string> files;  // of the data
  char separator = ',';            // of a CSV file that the user's spreadsheet can open
};

/// Warnings go to `err`.
Inputs load_inputs(const Arguments& arguments, std::ostream& err);

/// The plan of `check --plan`.
Plan load_plan_to_check(const Inputs& inputs, const Arguments& arguments, std::ostream& err);

}  // namespace seqcp::cli
