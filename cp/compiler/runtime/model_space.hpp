#pragma once

#include <gecode/int.hh>
#include <memory>
#include <vector>

#include "propagators/core/route_constraint.hpp"
#include "vars/store.hpp"

namespace seqcp::compiler {

/// A compiled model in Gecode.
class ModelSpace : public Gecode::Space {
 public:
  /// What all spaces of one search have in common.
  struct Shared {
    std::vector<int> first_cells;  // by variable: where its cells start in `cells`, or -1
    double cost_limit = infinity;  // it falls as plans are found
    bool gave_up = false;          // some part of the tree was dropped without a proof
  };

  ModelSpace(int visits, int route_count) : routes(*this, visits, route_count), shared(std::make_shared<Shared>()) {}
  ModelSpace(ModelSpace& other) : Space(other), shared(other.shared) {
    routes.update(*this, other.routes);
    cells.update(*this, other.cells);
  }

  Space* copy() override { return new ModelSpace(*this); }

  SequenceFamily routes;
  Gecode::IntVarArray cells;  // of the integer variables that no schedule holds
  std::shared_ptr<Shared> shared;
};

}  // namespace seqcp::compiler
