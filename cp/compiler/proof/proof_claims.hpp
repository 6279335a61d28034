#pragma once

#include "cp/compiler/recognise/decoders/cell_shapes.hpp"

namespace seqcp::compiler {

/// The part of the claims that `post_structure` enforces in a proof; the rest stays with the formulas. It also
/// shortens a project's horizon where no best schedule can be lost.
Claims claims_for_proof(Shapes& shapes, Claims claims);

/// Whether Gecode's `nooverlap` says the same as a lone sequence's packing: every box is wanted, none has a turn, and
/// whether it has area does not depend on its form.
bool is_plain(const Packing& packing, const Blueprint& blueprint);

}  // namespace seqcp::compiler
