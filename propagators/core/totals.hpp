#pragma once

#include <utility>

#include "propagators/core/cost.hpp"
#include "vars/memo.hpp"

namespace seqcp {

/// Memo slots that all constraints of a family share.
namespace slot {
inline constexpr int broken = 0;        // how many rules the routes break that a later insertion may mend
inline constexpr int penalty = 1;       // their weighted amount
inline constexpr int firm_penalty = 2;  // the part of the penalty that no other order of the same routes would change
inline constexpr int limit = 3;         // the highest cost that `filter` lets through
inline constexpr int levels = 4;        // how many levels the objective has
/// The cost of the routes as they stand, at level 0. After `filter`, which knows one level, a bound on any plan's.
inline constexpr int cost = 5;

inline constexpr int per_level = 3;
constexpr int cost_at(int level) { return cost + per_level * level; }
/// What rounding has taken from that cost.
constexpr int rounding_at(int level) { return cost_at(level) + 1; }
/// What one unit of that cost adds to a gap's price.
constexpr int price_weight_at(int level) { return cost_at(level) + 2; }
}  // namespace slot

inline int count_levels(const Memo& memo) { return static_cast<int>(memo[slot::levels]); }

/// Gives the objective further levels. No slots but the shared ones may have been reserved yet.
inline void reserve_levels(Memo& memo, int levels) {
  for (int level = count_levels(memo); level < levels; ++level) {
    memo.reserve(slot::per_level);
    memo.set(slot::price_weight_at(level), 1);
    memo.set(slot::levels, level + 1);
  }
}

inline Cost total_cost(const Memo& memo) {
  if (memo[slot::levels] == 1) return memo[slot::cost];
  Cost total = Cost::zero(count_levels(memo));
  for (int level = 0; level < total.levels(); ++level) total.at(level) = memo[slot::cost_at(level)];
  return total;
}

/// The cost with a price for the broken rules, which counts at the highest level.
inline Cost penalised_cost(const Memo& memo, double penalty_price) {
  Cost total = total_cost(memo);
  total.at(0) += penalty_price * memo[slot::penalty];
  return total;
}

/// A rounded sum and what the rounding lost (Knuth's two-sum).
inline std::pair<double, double> exact_sum(double a, double b) {
  const double sum = a + b;
  const double from_b = sum - a;
  return {sum, (a - (sum - from_b)) + (b - from_b)};
}

/// Changes one part of a level's cost. The total keeps its rounding errors, or else a large penalty that comes and
/// goes would wipe out the small costs beside it.
inline void change_cost(Memo& memo, int level, double old_part, double new_part) {
  const auto [rise, rise_error] = exact_sum(new_part, -old_part);
  const auto [sum, sum_error] = exact_sum(memo[slot::cost_at(level)], rise);
  const auto [total, error] = exact_sum(sum, memo[slot::rounding_at(level)] + (rise_error + sum_error));
  memo.set(slot::cost_at(level), total);
  memo.set(slot::rounding_at(level), error);
}

/// The same for a part that is kept in the slot `part`.
inline void set_cost(Memo& memo, int level, int part, double value) {
  change_cost(memo, level, memo[part], value);
  memo.set(part, value);
}

}  // namespace seqcp
