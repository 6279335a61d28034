#pragma once

namespace seqcp::tuning::compile {
/// An arc on the globe takes so long to compute that a table of this many places is quicker, though it misses the
/// cache.
inline constexpr int most_stored_places_on_globe = 1500;
}  // namespace seqcp::tuning::compile
