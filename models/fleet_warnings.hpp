#pragma once

#include <string>
#include <vector>

#include "cp/data/tables/data.hpp"
#include "cp/model/instance.hpp"

namespace seqcp {

/// Adds the warnings that need to know what `fleet` means by its columns: a depot that is not taken as one, and a
/// shift's length in hours. Takes back those about hours if the parameter `hour` names another unit than minutes. Does
/// nothing unless the model is `fleet`, includes it or is a copy of it.
void review_fleet_data(const Instance& instance, const Data& data, std::vector<std::string>& warnings);

}  // namespace seqcp
