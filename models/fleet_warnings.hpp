#pragma once

#include <string>
#include <vector>

#include "cp/data/tables/data.hpp"
#include "cp/model/instance.hpp"

namespace seqcp {

/// Adds the warnings that depend on the meaning of `fleet`'s columns: a stop that looks like a depot but is not one,
/// and a shift's length in hours. Removes the warnings about hours if the parameter `hour` sets a unit other than
/// minutes. Does nothing unless the model is `fleet`, includes it or is a copy of it.
void review_fleet_data(const Instance& instance, const Data& data, std::vector<std::string>& warnings);

}  // namespace seqcp
