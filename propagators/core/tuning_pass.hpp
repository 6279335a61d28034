#pragma once

#include <cstddef>
#include <cstdint>

/// The pass along a route, and the edits that it suggests.
namespace seqcp::tuning::pass {

/// It tries each combination of a node's choices, so they must be few.
inline constexpr int most_values_a_choice = 4, most_choice_codes = 16;
/// Arithmetic on a node's data is tabulated up to about 30 MB.
inline constexpr std::int64_t most_tabulated_cells = 4'000'000;
/// An intermediate stop counts as a short cut if a sample of legs has one that it shortens by more than rounding does.
inline constexpr int short_cut_samples = 200;
inline constexpr double short_cut_share = 0.8;
/// The nearest few intermediate stops nearly always hold the best.
inline constexpr std::size_t most_stops_beside = 4, most_stops_a_gap = 3, most_stops_to_mend = 16;
/// How many stops a choice or an intermediate stop moves in one edit. Farther moves take several.
inline constexpr int farthest_shift = 3;
/// An insertion rehearses only its cheapest places, and tries fewer still whose route must be mended afterwards.
inline constexpr int most_rehearsals = 48, most_mended_trials = 2;
/// Such a trial is slow, so it is made about as often as it has lately given the best place.
inline constexpr double least_mending_chance = 0.05, mending_chance_a_success = 3;
/// A failed trial takes about three times as long as a rehearsal, so rehearsals are skipped while most places pass.
inline constexpr double trusted_plain_share = 0.75;
inline constexpr double rehearsal_memory = 100;  // places
/// Edits of one route in a row.
inline constexpr int most_edits = 6;
/// Pruning before a dive frees time on a route, but an intermediate stop that stays makes room for other requests.
inline constexpr double prune_first_chance = 0.5;
/// Shifting takes longer than pruning, and pays less often.
inline constexpr double improve_chance = 0.25;
/// A request without a clean place sometimes takes one that breaks a rule, as only several edits may mend that.
inline constexpr double break_rules_chance = 0.2;

}  // namespace seqcp::tuning::pass
