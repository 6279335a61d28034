#pragma once

#include "cp/data/tables/data.hpp"
#include "cp/model/instance.hpp"
#include "cp/model/program.hpp"

namespace seqcp {

/// `instantiate`, for what `load_dataset` has read. It also holds the model to a benchmark file's depot and fixed
/// edges, and takes the latter out of the data.
Instance bind_dataset(std::shared_ptr<const Program> program, Data& data, std::vector<std::string>* warnings);

}  // namespace seqcp
