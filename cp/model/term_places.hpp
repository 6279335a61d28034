#pragma once

#include <vector>

#include "cp/model/term_walk.hpp"

namespace seqcp::checking {

bool reads(const Term& term, const Generator& generator);

/// Whether the bindings depend on the plan.
bool is_decided(const Generator& generator);
bool any_decided(const std::vector<Generator>& generators);

/// Whether the term's arguments are visits, for which a row that is never served gives no value.
bool takes_visits(const Program& program, const Term& term);

/// Splits a condition at its top-level `and`s, and gives each part to the earliest generator that binds all it reads.
void attach_filter(Term condition, std::vector<Generator>& generators);

/// Throws an Error at a constraint such as `capacity` that is not at the top of a rule.
void check_constraint_places(const Term& term, bool at_top);

}  // namespace seqcp::checking
