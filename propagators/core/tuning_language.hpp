#pragma once

/// When `--stats` gives advice, and which.
namespace seqcp::tuning::solve {

/// A formula's share counts only its rereading, not the failed trials that it causes, so a small one already matters.
inline constexpr double notable_share = 0.05;
/// Windows alone take about a quarter of the time, so a schedule is slow only well above that.
inline constexpr double notable_schedule_share = 0.4;
/// Conditions for each visit. Above this, a rule's size is worth a mention, as it grows faster than the instance.
inline constexpr int many_conditions_a_visit = 4;
/// A formula on more requests than this is a total over the plan rather than a link between a few of them.
inline constexpr int few_requests = 4;
/// Up to this many values, a visit's variable is chosen along with the visit's insertion.
inline constexpr int few_values = 4;
/// The formulas read to explain one rule. Its pieces are alike, and the answer must not delay the result.
inline constexpr int formulas_studied = 100'000;

}  // namespace seqcp::tuning::solve
