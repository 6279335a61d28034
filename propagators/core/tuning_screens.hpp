#pragma once

#include <cstddef>
#include <cstdint>

namespace seqcp::tuning {

namespace formulas {
/// The children of a node in the tree of a long sum, minimum or maximum. They fill a cache line.
inline constexpr std::size_t tree_width = 8;
/// The terms of sums over a route's stops are stored up to this many in all, and worked out on demand beyond.
inline constexpr std::size_t most_stored_terms = 2'000'000;
/// Sums over legs get so many matrices at most, as each may take tens of megabytes. Further sums are formulas.
inline constexpr std::size_t most_leg_matrices = 4;
/// A formula that has spoilt a trial is read before the trials, until it has passed so many routes in a row.
inline constexpr int screen_patience = 24;
}  // namespace formulas

namespace compile {
/// Above this many pairs a rule is never written out, even if only a slow formula along the routes can replace it.
inline constexpr double most_written_pairs = 200'000;
/// Going through more pairs than this takes seconds, even if the filters leave few of them.
inline constexpr std::int64_t most_filtered_pairs = 10'000'000;
/// Pairs that are tested to estimate how many a rule's filters let through.
inline constexpr int sampled_pairs = 1024;
/// Up to this size a test on two visits becomes a table, which takes a few hundredths of a second to fill.
inline constexpr std::int64_t most_tabulated_tests = 1'000'000;
/// Every constraint is asked about every insertion, so a rule that differs on more routes than this stays a formula.
inline constexpr std::size_t most_variants_of_a_rule = 16;
/// Legs are banned outright if no more than this share of removals would make a forbidden one, and priced otherwise.
inline constexpr double most_failing_removals = 0.02;
/// Places that are drawn to estimate that share.
inline constexpr int sampled_removals = 4096;
}  // namespace compile

}  // namespace seqcp::tuning
