#pragma once

#include <functional>
#include <span>

#include "cp/model/program.hpp"

namespace seqcp::binding {

using TermVisitor = std::function<void(const Term&)>;

/// Calls `visitor` on a term and on every term inside it.
void walk(const Term& term, const TermVisitor& visitor);
void walk(std::span<const Generator> generators, const TermVisitor& visitor);
/// The same for every term of a program but those that define its matrices.
void walk_all_but_matrices(const Program& program, const TermVisitor& visitor);

}  // namespace seqcp::binding
