#pragma once

#include <unordered_set>

#include "cp/compiler/recognise/shapes.hpp"

namespace seqcp::compiler {

/// The rules and the cost that a recogniser has read in full.
struct Claims {
  std::unordered_set<Id> rules;
  std::unordered_set<Id> search_rules;  // only a decoder can take these; proofs keep them as formulas
  std::optional<std::size_t> cost;
};

/// Whether a number is an integer, and small enough that a sum of a few fits in an int.
inline bool is_modest_integer(double value) { return value == std::floor(value) && std::abs(value) <= 1 << 27; }

/// The formula's value if it is such a constant.
std::optional<int> integer_constant(const Formulas& formulas, Id id);
/// The cell that the formula is, if it is one of a integer variable with modest bounds.
std::optional<VariableCell> as_cell(const Shapes& shapes, Id id);
/// The visit that a cell belongs to; `none` unless there is just one.
int visit_of(const Shapes& shapes, VariableCell cell);
/// The elements of a maximum, or else the formula itself.
std::vector<Id> elements_of_maximum(const Formulas& formulas, Id id);
/// The most that `weight` times an integer may be if that and `constant` are to stay at most 0, or below it.
double most_allowed(double weight, double constant, bool strict);

}  // namespace seqcp::compiler
