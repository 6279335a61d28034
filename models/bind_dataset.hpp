#pragma once

#include "cp/data/tables/data.hpp"
#include "cp/model/instance.hpp"
#include "cp/model/program.hpp"

namespace seqcp {

/// `instantiate`, for what `load_dataset` has read. It also checks the model against a benchmark file's depot, and
/// turns the file's fixed edges from data into rules.
Instance bind_dataset(std::shared_ptr<const Program> program, Data& data, std::vector<std::string>* warnings);

}  // namespace seqcp
