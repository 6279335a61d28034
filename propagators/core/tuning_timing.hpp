#pragma once

#include <cstddef>

namespace seqcp::tuning::routes {
/// The curves of legs are forgotten once they have this many knots in all, which take 64 MB.
inline constexpr std::size_t most_cached_knots = std::size_t{1} << 21;
/// With more legs than this, they share the slots of the cache.
inline constexpr std::size_t most_curve_slots = std::size_t{1} << 21;
/// A route's end as a function of its start is thinned out beyond this, so that long routes take linear time.
inline constexpr std::size_t most_profile_points = 64;
/// Without a deadline, a route may put off its start by this much. More would cost precision.
inline constexpr double longest_postponement = 1e7;
/// Prices read this many kinks of the cost on either side of a gap; the others would only raise them.
inline constexpr int most_priced_kinks = 8;
/// Among lags, prices only spare some trials. They are not worth their time if this share of the trials costs nothing.
inline constexpr double free_share_without_prices = 0.6;
/// That share follows the last few hundred trials.
inline constexpr double free_share_rate = 1.0 / 256;
/// Chosen times are pushed along legs and lags this often, before a slower or a plainer choice is made.
inline constexpr int most_push_rounds = 4;
}  // namespace seqcp::tuning::routes

namespace seqcp::tuning::compile {
/// An arc on the globe takes so long to compute that a table of this many places is quicker, though it misses the
/// cache.
inline constexpr int most_stored_places_on_globe = 1500;
/// This many legs show what a formula of arrival is like.
inline constexpr int sampled_curves = 32;
/// If one of them has more pieces, the formula is quicker to read than its curve.
inline constexpr std::size_t most_curve_pieces = 256;
/// A matrix guides the search if its correlation with the durations of those legs is above this.
inline constexpr double least_guide_correlation = 0.3;
}  // namespace seqcp::tuning::compile
