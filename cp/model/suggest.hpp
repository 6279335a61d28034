#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace seqcp {

/// "; did you mean 'x'?" for the known name that `name` most likely misspells, or "" if none is close.
std::string suggestion(std::string_view name, const std::vector<std::string>& known);

}  // namespace seqcp
