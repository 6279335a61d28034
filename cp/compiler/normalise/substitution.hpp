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

/// Puts a formula in the place of a free slot.
Id with_slot(Formulas& formulas, Id id, int slot, Id value);
/// Renumbers all slots, for a formula that moves into a loop or out of one.
Id with_slots_moved(Formulas& formulas, Id id, int by);

/// What a formula comes to in the plans that leave some nodes unserved.
Id if_unserved(Formulas& formulas, const NodeMap& node_map, Id id, const std::function<bool(int node)>& is_unserved);
/// What a formula comes to in the plans that leave a route unused.
Id if_unused(Formulas& formulas, const NodeMap& node_map, Id id, int route);

/// The node of a decision's constant argument, or `none`. A variable has one only if one family orders its table.
int node_read_by(const Formulas& formulas, const NodeMap& node_map, const Formula& decision, int arg);
/// The route of `used`, or of a loop over a route; else `none`.
int route_read_by(const Formulas& formulas, const NodeMap& node_map, const Formula& formula);
/// Whether the formula reads the plan, and only through real variables.
bool reads_only_real_variables(const Formulas& formulas, Id id);

}  // namespace seqcp::compiler
