#include "cp/compiler/runtime/quantity_pass.hpp"

#include "cp/compiler/pass/leg_codes.hpp"
#include "propagators/core/activity.hpp"

namespace seqcp::compiler {

namespace {

bool carry_along(const Grounding& grounding, Domain& domain, Calculator<Placed>& values, int route) {
  if (!domain.routes().used(route)) return false;
  const int first_label = first_quantity_label(*grounding.node_map.instance().program);
  LegCodes* codes = grounding.blueprint.leg_codes.get();
  bool changed = false;
  int from = Routes::nowhere;
  for (const int node : domain.routes().order(route)) {
    values.slots[1] = grounding.node_map.node(node).index;
    for (std::size_t quantity = 0; quantity < grounding.addresses.quantities.size(); ++quantity) {
      const auto [start, step] = grounding.blueprint.quantities[quantity][route];
      if (start < 0) continue;
      set_activity(first_label + static_cast<int>(quantity));
      const LegCodes::Body* body = codes != nullptr ? codes->step_of(static_cast<int>(quantity), route) : nullptr;
      if (body != nullptr && from == Routes::nowhere) LegCodes::read_invariants(grounding, domain, *body);
      const double value = from == Routes::nowhere ? values.value(start)
                           : body != nullptr       ? codes->value(grounding, domain, *body, from, node)
                                                   : values.value(step);
      const int address = grounding.addresses.quantities[quantity] + node;
      if (same_value(value, domain.state()[address])) continue;
      domain.state().set(address, value);
      changed = true;
    }
    values.slots[0] = values.slots[1];
    from = node;
  }
  return changed;
}

}  // namespace

void carry_quantities(const FormulaIndex& index, Domain& domain, std::span<const int> routes) {
  const Grounding& grounding = index.grounding;
  const auto is_carried = [&](const std::vector<QuantityFormulas>& by_route) {
    return std::ranges::any_of(routes, [&](int route) { return by_route[route].start >= 0; });
  };
  if (std::ranges::none_of(grounding.blueprint.quantities, is_carried)) return;
  Calculator<Placed> values = grounding.calculator(domain);
  const int most_passes = index.quantities_settle_at_once
                              ? 1
                              : domain.routes().nodes() * static_cast<int>(grounding.addresses.quantities.size());
  bool changed = true;
  for (int pass = 0; changed && pass < most_passes; ++pass) {
    changed = false;
    for (const int route : routes) changed = carry_along(grounding, domain, values, route) || changed;
  }
}

}  // namespace seqcp::compiler
