#pragma once

#include <functional>
#include <optional>

#include "cp/formula/formulas.hpp"
#include "cp/formula/node_map.hpp"

namespace seqcp::compiler {

inline bool is_route_loop(const Formula& formula) {
  return formula.form == Formula::Form::over_stops || formula.form == Formula::Form::over_legs;
}
inline bool is_always_absent(const Formulas& formulas, Id id) {
  return formulas.is_constant(id) && is_absent(formulas[id].value);
}
inline Id slot_formula(Formulas& formulas, int slot) { return formulas.make(Op::bound, {}, slot); }

/// Whether an aggregate has the same value without this element.
bool is_neutral(const Formulas& formulas, Op aggregate, Id element);
/// Whether a condition is true or absent by its form alone.
bool never_false(const Formulas& formulas, Id condition);

/// The same operation on other arguments. A loop that can have no effect becomes a constant.
Id with_args(Formulas& formulas, Id id, std::vector<Id> args);

/// Rebuilds a formula. Where `replace` gives a formula for a part, that part is not looked into.
Id substitute(Formulas& formulas, Id id, const std::function<std::optional<Id>(Id)>& replace);

/// What a formula comes to in the plans that leave a stop unserved.
Id if_unserved(Formulas& formulas, const NodeMap& node_map, Id id, int node);

}  // namespace seqcp::compiler
