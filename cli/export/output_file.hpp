#pragma once

#include <string>
#include <vector>

namespace seqcp::cli {

/// Throws unless `write_atomically` could write there now, without replacing one of `inputs`.
void require_writable(const std::string& path, const std::vector<std::string>& inputs);

/// A reader sees the old file or the new one, never a part of either.
void write_atomically(const std::string& path, const std::string& text);

/// Throws if the file is there already.
void write_new(const std::string& path, const std::string& text);

}  // namespace seqcp::cli
