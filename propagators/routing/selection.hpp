#pragma once

#include <utility>
#include <vector>

#include "propagators/core/route_constraint.hpp"

namespace seqcp {

/// Which visits are served with which, on whatever routes. Local search keeps to it by treating them as one request.
class Selection : public RouteConstraint, public RouteFilter {
 public:
  /// Both visits of a bundle are served, or neither.
  Selection(std::vector<std::pair<int, int>> bundles, std::vector<Alternatives> alternatives)
      : RouteConstraint(Stage::pairing), bundles_(std::move(bundles)), alternatives_(std::move(alternatives)) {}

  bool filter(Domain& domain, CostBound& bound) override;
  void describe(Structure& structure) const override;

 private:
  std::vector<std::pair<int, int>> bundles_;
  std::vector<Alternatives> alternatives_;
};

}  // namespace seqcp
