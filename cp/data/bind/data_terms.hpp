#pragma once

#include <optional>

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

/// Nothing if the term reads the plan or an index, or if evaluating it fails. That is no error yet, since an enclosing
/// condition may skip the term.
std::optional<double> constant_value(const Instance& instance, const Term& term);

/// The term for all pairs of rows. Null if it can only be interpreted one pair at a time.
pairs::Values for_all_pairs(const Instance& instance, const Term& term, RowIndex from, RowIndex to);

/// As `walk`, but not into a branch that a constant condition rules out.
void walk_live(const Instance& instance, const Term& term, const TermVisitor& visitor);

}  // namespace seqcp::binding
