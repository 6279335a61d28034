#pragma once

#include <utility>

#include "propagators/core/cost.hpp"
#include "vars/state.hpp"

namespace seqcp {

/// RouteState addresses that all constraints of a family share.
namespace address {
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
}  // namespace address

inline int count_levels(const RouteState& state) { return static_cast<int>(state[address::levels]); }

/// Gives the objective further levels. No addresses but the shared ones may have been reserved yet.
inline void reserve_levels(RouteState& state, int levels) {
  for (int level = count_levels(state); level < levels; ++level) {
    state.reserve(address::per_level);
    state.set(address::price_weight_at(level), 1);
    state.set(address::levels, level + 1);
  }
}

inline Cost total_cost(const RouteState& state) {
  if (state[address::levels] == 1) return state[address::cost];
  Cost total = Cost::zero(count_levels(state));
  for (int level = 0; level < total.levels(); ++level) total.at(level) = state[address::cost_at(level)];
  return total;
}

/// The cost with a price for the broken rules, which counts at the highest level.
inline Cost penalised_cost(const RouteState& state, double penalty_price) {
  Cost total = total_cost(state);
  total.at(0) += penalty_price * state[address::penalty];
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
inline void change_cost(RouteState& state, int level, double old_part, double new_part) {
  const auto [rise, rise_error] = exact_sum(new_part, -old_part);
  const auto [sum, sum_error] = exact_sum(state[address::cost_at(level)], rise);
  const auto [total, error] = exact_sum(sum, state[address::rounding_at(level)] + (rise_error + sum_error));
  state.set(address::cost_at(level), total);
  state.set(address::rounding_at(level), error);
}

/// The same for a part that is kept in the address `part`.
inline void set_cost(RouteState& state, int level, int part, double value) {
  change_cost(state, level, state[part], value);
  state.set(part, value);
}

}  // namespace seqcp
