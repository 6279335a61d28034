#pragma once

#include <filesystem>
#include <string>

#include "cp/model/error.hpp"

namespace seqcp {

/// Reads a whole file, or throws an `Error` that says why it cannot.
Source read_source(const std::filesystem::path& path);

/// In lower case, with its dot.
std::string extension_of(const std::filesystem::path& path);

}  // namespace seqcp
