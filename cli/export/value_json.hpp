#pragma once

#include <nlohmann/json.hpp>
#include <string>

#include "cp/model/instance.hpp"

namespace seqcp::cli {

using Json = nlohmann::ordered_json;

/// `null` if absent, and a text if infinite.
Json number_json(double value);
Json value_json(const Instance& instance, const Type& type, double value);

}  // namespace seqcp::cli
