#pragma once

#include <gecode/int.hh>

#include "propagators/core/route_constraint.hpp"
#include "vars/store.hpp"

namespace seqcp {

/// A cost in proportion to an integer variable, such as a makespan. It serves proofs only.
class Reach : public RouteConstraint, public RouteFilter {
 public:
  Reach(RouteState& state, double weight);

  int low_address() const { return bounds_; }
  int high_address() const { return bounds_ + 1; }
  bool filter(Domain& domain, CostBound& bound) override;
  bool has_cost() const override { return true; }

 private:
  double weight_;
  int bounds_;
};

/// Adds the variable, times a weight above 0, to the family's cost. The family's cost limit bounds it in turn.
void add_to_cost(Gecode::Home home, const SequenceFamily& family, const Gecode::IntVar& variable, double weight);

}  // namespace seqcp
