// The part of FormulaConstraint that follows the changes of local search.

#include "cp/compiler/runtime/formula_constraint.hpp"

#include <algorithm>

#include "propagators/core/activity.hpp"

namespace seqcp::compiler {

namespace {

using Role = FormulaIndex::Item::Role;

bool same_value(double a, double b) { return a == b || (is_absent(a) && is_absent(b)); }

double resting_value(const Blueprint::VariableDomain& declared, int cell) {
  return std::clamp(0.0, declared.low[cell], declared.high[cell]);
}

}  // namespace

FormulaConstraint::FormulaConstraint(RouteState& state, const Grounding& grounding)
    : RouteConstraint(Stage::formula, {.narrow = !grounding.blueprint.rules.empty(),
                                       .price = !grounding.blueprint.rules.empty(),
                                       .cost = !grounding.blueprint.costs.empty()}),
      grounding_(grounding),
      index_(grounding.formulas, grounding.node_map, grounding.blueprint, grounding.addresses),
      has_leg_times_(std::ranges::any_of(grounding.addresses.variables,
                                         [](const Addresses::Variable& variable) {
                                           return variable.timing != nullptr && variable.timing->table().leg_times;
                                         })),
      values_(state.reserve(static_cast<int>(index_.items.size()))),
      weights_(state.reserve(static_cast<int>(index_.items.size()), 1)),
      broken_(state.reserve(static_cast<int>(index_.items.size()))),
      place_in_broken_(state.reserve(static_cast<int>(index_.items.size()))) {
  scratch_.item_stamps.resize(index_.items.size());
  for (const auto& pairs : index_.by_pair) {
    std::vector<std::uint64_t>& orders = scratch_.harmless_orders.emplace_back();
    for (const FormulaIndex::Pair& pair : pairs) orders.push_back(pair.items.empty() ? ~std::uint64_t{0} : 0);
  }
  scratch_.route_stamps.resize(grounding.node_map.routes());
  for (int variable = 0; variable < std::ssize(grounding.addresses.variables); ++variable) {
    const bool per_visit = !grounding.node_map.families_of(variable).empty();
    const bool decoded = !grounding.blueprint.variables[variable].decoded.empty();
    if (per_visit && !decoded && grounding.addresses.variables[variable].timing == nullptr)
      whole_per_visit_.push_back(variable);
  }
  for (const FormulaIndex::Watch& watch : index_.watches) {
    const Addresses::Variable& variable = grounding.addresses.variables[watch.variable];
    if (variable.timing == nullptr) {
      state.set(variable.value + watch.cell, resting_value(grounding.blueprint.variables[watch.variable], watch.cell));
    }
    if (grounding.node_map.families_of(watch.variable).empty() && !is_decoded(watch))
      polishable_.push_back(variable.value + watch.offset);
  }
}

Calculator<Placed> FormulaConstraint::calculator(const Domain& domain, bool with_parts) const {
  const Decisions decisions(grounding_.node_map, &grounding_.addresses, &domain);
  return {grounding_.formulas, {decisions, with_parts ? index_.part_of.data() : nullptr, domain.state().from(values_)}};
}

bool FormulaConstraint::update(Domain& domain, const Change& change) const {
  ++scratch_.stamp;
  scratch_.routes.clear();
  scratch_.parts.clear();
  scratch_.wholes.clear();
  if (change.everything) reset(domain);
  reset_variables(domain, change.removed);
  for (const int route : change.routes) touch(route);
  for (int route = 0; index_.quantities_read_anything && route < domain.routes().count(); ++route) touch(route);
  if (index_.reads_variables) wake_for_variables(domain, change.state_mark);
  wake_for_visits(domain, change);
  wake_for_routes(domain);
  carry_quantities(domain, scratch_.routes);

  Calculator<Placed> values = calculator(domain, true);
  while (!scratch_.parts.empty()) {
    std::ranges::pop_heap(scratch_.parts, std::greater());
    const int part = scratch_.parts.back();
    scratch_.parts.pop_back();
    reread(domain, values, part);
  }
  return std::ranges::all_of(scratch_.wholes, [&](int item) { return reread(domain, values, item); });
}

void FormulaConstraint::reset(Domain& domain) const {
  for (int item = 0; item < std::ssize(index_.items); ++item) {
    domain.state().set(values_ + item, 0);
    wake(item);
  }
  for (const FormulaIndex::Watch& watch : index_.watches) {
    const Addresses::Variable& variable = grounding_.addresses.variables[watch.variable];
    if (variable.timing != nullptr) continue;
    domain.state().set(variable.low + watch.cell, grounding_.blueprint.variables[watch.variable].low[watch.cell]);
    domain.state().set(variable.high + watch.cell, grounding_.blueprint.variables[watch.variable].high[watch.cell]);
  }
}

void FormulaConstraint::reset_variables(Domain& domain, std::span<const int> removed) const {
  // With several families, another may still serve the visit.
  for (const int variable : whole_per_visit_) {
    const std::vector<int>& families = grounding_.node_map.families_of(variable);
    for (const int node : removed) {
      const auto [family, cell] = grounding_.node_map.node(node);
      if (families.size() > 1 || families.front() != family) continue;
      domain.state().set(grounding_.addresses.variables[variable].value + cell,
                         resting_value(grounding_.blueprint.variables[variable], cell));
    }
  }
}

inline void FormulaConstraint::wake(int item) const {
  if (std::exchange(scratch_.item_stamps[item], scratch_.stamp) == scratch_.stamp) return;
  if (index_.items[item].role != Role::part) return scratch_.wholes.push_back(item);
  scratch_.parts.push_back(item);
  std::ranges::push_heap(scratch_.parts, std::greater());
}

inline void FormulaConstraint::wake_all(const std::vector<int>& items) const {
  for (const int item : items) wake(item);
}

inline void FormulaConstraint::touch(int route) const {
  if (std::exchange(scratch_.route_stamps[route], scratch_.stamp) != scratch_.stamp) scratch_.routes.push_back(route);
}

void FormulaConstraint::wake_for_variables(const Domain& domain, std::size_t state_mark) const {
  for (const RouteState::Entry& entry : domain.state().changes_since(state_mark)) {
    const FormulaIndex::Watch* watch = index_.watch(entry.address);
    if (watch == nullptr) continue;
    wake_all(watch->items);
    for (const int node : watch->nodes) {
      if (domain.routes().placed(node)) touch(domain.routes().route_of(node));
    }
  }
}

void FormulaConstraint::wake_for_visits(const Domain& domain, const Change& change) const {
  const std::vector<int>& request_of = grounding_.blueprint.request_of;
  wake_all(index_.by_anything);
  for (const int visit : change.removed) {
    wake_all(index_.by_member[visit]);
    wake_all(index_.by_place[visit]);
  }
  for (int index = 0; change.loosened && index < broken_count(domain); ++index) wake(broken_item(domain, index));
  int last_request = -1;
  for (const int visit : change.inserted) {
    wake_all(index_.by_member[visit]);
    const int request = request_of[visit];
    if (index_.by_pair[request].empty() || std::exchange(last_request, request) == request) continue;
    wake_for_pairs(domain, request, domain.routes().route_of(visit));
  }
}

void FormulaConstraint::wake_for_pairs(const Domain& domain, int request, int route) const {
  const Routes& routes = domain.routes();
  const std::vector<int>& own = index_.visits_of[request];
  const auto is_simple = [&](const std::vector<int>& visits) {
    return visits.size() <= 2 && routes.placed(visits.front()) && routes.placed(visits.back());
  };
  const auto ahead = [&](int first, int second) { return routes.position(first) < routes.position(second) ? 1 : 0; };
  const bool own_is_simple = is_simple(own);
  for (const int visit : routes.stops(route)) {
    const int other = grounding_.blueprint.request_of[visit];
    std::uint64_t& harmless = scratch_.harmless_orders[request][other];
    if (harmless == ~std::uint64_t{0}) continue;
    const std::vector<int>& theirs = index_.visits_of[other];
    if (!own_is_simple || !is_simple(theirs)) {
      wake_all(index_.by_pair[request][other].items);
      continue;
    }
    if (visit != other) continue;
    const int order = ahead(own.front(), own.back()) + 2 * ahead(theirs.front(), theirs.back()) +
                      4 * ahead(own.front(), theirs.front()) + 8 * ahead(own.front(), theirs.back()) +
                      16 * ahead(own.back(), theirs.front()) + 32 * ahead(own.back(), theirs.back());
    if ((harmless >> order & 1U) != 0) continue;
    const FormulaIndex::Pair& pair = index_.by_pair[request][other];
    Calculator<Placed> values = calculator(domain, false);
    const auto holds = [&](int item) { return values.value(index_.items[item].piece.formula) != 0; };
    if (pair.by_order_alone && std::ranges::all_of(pair.items, holds)) {
      harmless |= std::uint64_t{1} << order;
    } else {
      wake_all(pair.items);
    }
  }
}

void FormulaConstraint::wake_for_routes(const Domain& domain) const {
  for (const int route : scratch_.routes) {
    wake_all(index_.by_route[route]);
    if (!index_.has_places) continue;
    for (const int visit : domain.routes().stops(route)) wake_all(index_.by_place[visit]);
  }
}

void FormulaConstraint::carry_quantities(Domain& domain, std::span<const int> routes) const {
  if (grounding_.addresses.quantities.empty()) return;
  Calculator<Placed> values = calculator(domain, false);
  const int most_passes = index_.quantities_settle_at_once
                              ? 1
                              : domain.routes().nodes() * static_cast<int>(grounding_.addresses.quantities.size());
  bool changed = true;
  for (int pass = 0; changed && pass < most_passes; ++pass) {
    changed = false;
    for (const int route : routes) changed = carry_along(domain, values, route) || changed;
  }
}

bool FormulaConstraint::carry_along(Domain& domain, Calculator<Placed>& values, int route) const {
  if (!domain.routes().used(route)) return false;
  const int first_label = first_quantity_label(*grounding_.node_map.instance().program);
  bool changed = false;
  for (const int node : domain.routes().order(route)) {
    values.slots[1] = grounding_.node_map.node(node).index;
    for (std::size_t quantity = 0; quantity < grounding_.addresses.quantities.size(); ++quantity) {
      const auto [start, step] = grounding_.blueprint.quantities[quantity][route];
      if (start < 0) continue;
      set_activity(first_label + static_cast<int>(quantity));
      const double value = values.value(node == domain.routes().start(route) ? start : step);
      const int address = grounding_.addresses.quantities[quantity] + node;
      if (same_value(value, domain.state()[address])) continue;
      domain.state().set(address, value);
      changed = true;
    }
    values.slots[0] = values.slots[1];
  }
  return changed;
}

/// Returns false for a cost that is infinite.
bool FormulaConstraint::reread(Domain& domain, Calculator<Placed>& values, int item) const {
  const Item& own = index_.items[item];
  RouteState& state = domain.state();
  set_activity(own.piece.label);
  const double value = values.fresh_value(own.piece.formula);
  if (own.role == Role::rule) {
    const double amount = value == 0 ? amount_for(values.distance(own.piece.formula)) : 0;
    if (amount != state[values_ + item]) set_penalty(domain, item, amount, state[weights_ + item]);
  } else if (own.role == Role::cost) {
    const double cost = is_absent(value) ? 0 : own.piece.weight * value;
    if (!std::isfinite(cost)) return false;
    if (cost != state[values_ + item]) set_cost(state, own.piece.level, values_ + item, cost);
  } else if (!same_value(value, state[values_ + item])) {
    state.set(values_ + item, value);
    wake_all(own.parents);
  }
  return true;
}

void FormulaConstraint::set_penalty(Domain& domain, int item, double amount, double weight) const {
  RouteState& state = domain.state();
  const double old_amount = state[values_ + item];
  const double rise = amount * weight - old_amount * state[weights_ + item];
  state.set(values_ + item, amount);
  state.set(weights_ + item, weight);
  state.add(address::penalty, rise);
  if (!index_.items[item].support.ordered) state.add(address::firm_penalty, rise);
  const int count = broken_count(domain);
  if (old_amount == 0 && amount > 0) {
    state.set(broken_ + count, item);
    state.set(place_in_broken_ + item, count);
    state.set(address::broken, count + 1);
  } else if (old_amount > 0 && amount == 0) {
    const int last = broken_item(domain, count - 1);
    state.set(broken_ + static_cast<int>(state[place_in_broken_ + item]), last);
    state.set(place_in_broken_ + last, state[place_in_broken_ + item]);
    state.set(address::broken, count - 1);
  }
  if (broken_count(domain) > 0) return;
  // Rounding must not pile up.
  state.set(address::penalty, 0);
  state.set(address::firm_penalty, 0);
}

}  // namespace seqcp::compiler
