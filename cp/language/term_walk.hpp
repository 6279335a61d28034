#pragma once

#include <functional>
#include <vector>

#include "cp/model/term.hpp"

namespace seqcp::checking {

/// Calls `visit` on each term directly under this one, also in its generators.
template <class SomeTerm, class Visit>
void for_each_child(SomeTerm& term, const Visit& visit) {
  for (auto& generator : term.generators) {
    for (auto& arg : generator.args) visit(arg);
    for (auto& filter : generator.filters) visit(filter);
  }
  for (auto& arg : term.args) visit(arg);
}

/// The first term that passes the test, among this one and all under it; or null.
const Term* find_term(const Term& term, const std::function<bool(const Term&)>& test);

/// Whether the bindings depend on the plan.
bool is_decided(const Generator& generator);
bool any_decided(const std::vector<Generator>& generators);

/// Splits a condition at its top-level `and`s, and gives each part to the earliest generator that binds all it reads.
void attach_filter(Term condition, std::vector<Generator>& generators);

/// Throws an Error at a constraint such as `capacity` that is not at the top of a rule.
void check_constraint_places(const Term& term, bool at_top);

}  // namespace seqcp::checking
