#pragma once

#include "cp/compiler/runtime/grounding.hpp"
#include "cp/compiler/runtime/model_space.hpp"

namespace seqcp::compiler {

/// Whether the compiler has recognised a project or a packing.
inline bool has_structure(const Grounding& grounding) {
  return grounding.blueprint.scheduling || grounding.blueprint.packing;
}

inline Gecode::IntVar variable_at(const ModelSpace& space, VariableCell cell) {
  return space.cells[space.shared->first_cells[cell.variable] + cell.index];
}

/// Posts the project or the packing for a proof, with its branchers, and fixes the cells that nothing reads.
void post_structure(ModelSpace& space, const Grounding& grounding, const Options& options);

/// Where the routes are alike and their order means nothing, branches on who shares a route instead.
void branch_on_free_routes(ModelSpace& space, const Grounding& grounding, const Options& options);
/// Where a lone sequence's order means nothing, gives its wanted visits one.
void fix_free_order(ModelSpace& space, const Grounding& grounding, const Options& options);

/// The parts of `post_structure`.
void post_project(ModelSpace& space, const Grounding& grounding);
void post_boxes(ModelSpace& space, const Packing& packing);
void post_exact_loading(ModelSpace& space, const Grounding& grounding, bool chooses_places, bool thorough);

}  // namespace seqcp::compiler
