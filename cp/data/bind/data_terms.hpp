#pragma once

#include "cp/formula/pair_formula.hpp"
#include "cp/model/instance.hpp"
#include "cp/model/term_walk.hpp"

/// Fast evaluation of terms that read only data.
namespace seqcp::binding {

/// A slot that runs over the rows of a table.
struct RowIndex {
  int slot = -1;
  int table = -1;
};

/// The term for all pairs of rows. Null if it can only be interpreted one pair at a time.
pairs::Values for_all_pairs(const Instance& instance, const Term& term, RowIndex from, RowIndex to);

/// As `walk`, but not into a branch that a constant condition rules out.
void walk_live(const Instance& instance, const Term& term, const TermVisitor& visitor);

}  // namespace seqcp::binding
