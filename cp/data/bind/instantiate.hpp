#pragma once

#include <memory>
#include <string>
#include <vector>

#include "cp/data/tables/data.hpp"
#include "cp/model/instance.hpp"

namespace seqcp {

/// Reads the data as the program declares it, and throws `Error` where it does not fit. The instance keeps no reference
/// to `data`.
Instance instantiate(std::shared_ptr<const Program> program, const Data& data,
                     std::vector<std::string>* warnings = nullptr);

}  // namespace seqcp
