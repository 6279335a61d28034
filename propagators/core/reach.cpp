#include "propagators/core/reach.hpp"

#include <cmath>

#include "propagators/core/posting.hpp"

namespace seqcp {

Reach::Reach(Memo& memo, double weight)
    : RouteConstraint(Stage::values, {.cost = true}), weight_(weight), bounds_(memo.reserve(2)) {
  memo.set(low_slot(), Gecode::Int::Limits::min);
  memo.set(high_slot(), Gecode::Int::Limits::max);
}

bool Reach::filter(Domain& domain, CostBound& bound) const {
  constexpr double rounding = 1e-7;
  Memo& memo = domain.memo();
  bound.floor = weight_ * memo[low_slot()];
  if (const double most = std::floor(bound.room / weight_ + rounding); most < memo[high_slot()]) {
    memo.set(high_slot(), most);
    domain.touch();
  }
  return memo[low_slot()] <= memo[high_slot()];
}

void add_to_cost(Gecode::Home home, const SequenceFamily& family, const Gecode::IntVar& variable, double weight) {
  const auto& reach = post<Reach>(home, family, [&](Memo& memo) { return Reach(memo, weight); });
  link_bounds(home, family, {variable}, {{reach.low_slot(), reach.high_slot()}});
}

}  // namespace seqcp
