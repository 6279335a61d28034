#pragma once

#include <string>
#include <vector>

#include "cp/model/error.hpp"

namespace seqcp {

/// The files of a new folder for a model: `model.seq`, which includes it, and a CSV file for each table. A table gets
/// the sample rows of a built-in model that declares or extends it, or else only its header.
std::vector<Source> starter_files(const std::string& file_or_builtin);

}  // namespace seqcp
