#pragma once

#include <cstdint>

namespace seqcp {

/// Where a search that can be paused has stopped.
enum class LayoutStatus : std::uint8_t { found, exhausted, paused };

}  // namespace seqcp
