#include "propagators/core/reach.hpp"

#include <cmath>

#include "propagators/core/posting.hpp"

namespace seqcp {

Reach::Reach(RouteState& state, double weight)
    : RouteConstraint(Stage::values), weight_(weight), bounds_(state.reserve(2)) {
  state.set(low_address(), Gecode::Int::Limits::min);
  state.set(high_address(), Gecode::Int::Limits::max);
}

bool Reach::filter(Domain& domain, CostBound& bound) {
  constexpr double rounding = 1e-7;
  RouteState& state = domain.state();
  bound.floor = weight_ * state[low_address()];
  if (const double most = std::floor(bound.room / weight_ + rounding); most < state[high_address()]) {
    state.set(high_address(), most);
    domain.touch();
  }
  return state[low_address()] <= state[high_address()];
}

void add_to_cost(Gecode::Home home, const SequenceFamily& family, const Gecode::IntVar& variable, double weight) {
  const auto& reach = post<Reach>(home, family, [&](RouteState& state) { return Reach(state, weight); });
  link_bounds(home, family, {variable}, {{reach.low_address(), reach.high_address()}});
}

}  // namespace seqcp
