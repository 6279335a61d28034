#pragma once

#include <optional>

#include "cp/compiler/normalise/rewriting.hpp"

namespace seqcp::compiler {

/// What each leg of the route adds to a quantity, if that is data and never absent. It reads slots 0 and 1.
std::optional<Id> amount_added(Rewriting& rewriting, int quantity, int route);

/// A quantity at a route's start is its start value. One that only adds is, at the route's end, that value plus a sum
/// over the legs. Any other formula is returned as it is.
Id quantity_at_end(Rewriting& rewriting, Id quantity);

/// A limit on a quantity at each stop or leg of a route, if the quantity moves only one way, is a limit on its first or
/// its last value. Gives the condition on that value.
std::optional<Id> limit_on_last_value(Rewriting& rewriting, Id loop);

/// `weight * quantity[slot] + rest`, where the rest is data.
struct QuantityForm {
  int quantity = 0;
  int slot = 0;
  double weight = 0;
  LinearForm rest;
};
std::optional<QuantityForm> as_quantity_form(const Formulas& formulas, LinearForm form);
/// Rewrites `quantity[a] + amount` as `quantity[b]`, if the form has all of the amount's parts.
bool advance_over_leg(QuantityForm& form, const LinearForm& amount);

}  // namespace seqcp::compiler
