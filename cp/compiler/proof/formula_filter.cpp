#include "cp/compiler/proof/formula_filter.hpp"

#include <numeric>

#include "cp/compiler/proof/narrower.hpp"
#include "cp/compiler/runtime/formula_shifts.hpp"
#include "cp/compiler/runtime/quantity_pass.hpp"
#include "propagators/core/activity.hpp"
#include "propagators/core/tuning.hpp"

namespace seqcp::compiler {

namespace {

using Role = FormulaIndex::Item::Role;

double least_cost(const Range& range, double weight) {
  if (range.empty()) return 0;
  const double least = weight * (weight > 0 ? range.low : range.high);
  return range.maybe_absent ? std::min(0.0, least) : least;
}

}  // namespace

bool FormulaFilter::filter(Domain& domain, CostBound& bound) {
  fix_unused_variables(domain);
  RangeCalculator ranges(grounding_.formulas, grounding_.node_map, &grounding_.addresses, &domain);
  bound_quantities(domain, ranges);
  const Decisions decisions = grounding_.decisions(domain);
  Narrower narrower(grounding_.formulas, ranges, decisions, grounding_.addresses, domain);
  const bool narrows =
      domain.fixed() && index_.reads_variables && bound.round < tuning::formulas::most_narrowing_rounds;

  for (const Item& item : index_.items) {
    if (item.role == Role::part) continue;
    set_activity(item.piece.label);
    const Range range = ranges.range(item.piece.formula);
    if (item.role == Role::cost) {
      const double least = least_cost(range, item.piece.weight);
      if (least == infinity) return false;
      bound.floor += least;
    } else if (range.certainly(false)) {
      return false;
    } else if (narrows && range.can_be_false()) {
      narrower.enforce(item.piece.formula, true);
    }
  }
  const double slack = bound.room - bound.floor;
  if (!narrows || !std::isfinite(slack) || slack < 0) return true;
  for (const Item& item : index_.items) {
    if (item.role != Role::cost) continue;
    const Range range = ranges.range(item.piece.formula);
    const double reach = slack / item.piece.weight;
    if (range.maybe_absent) continue;
    narrower.confine(item.piece.formula, reach < 0 ? range.high + reach : -infinity,
                     reach > 0 ? range.low + reach : infinity);
  }
  return true;
}

/// Nothing reads a variable at a visit that is not served, so search need not try its values.
void FormulaFilter::fix_unused_variables(Domain& domain) const {
  if (!domain.fixed()) return;
  for (const FormulaIndex::Watch& watch : index_.watches) {
    const Addresses::Variable& variable = index_.variable_of(watch);
    if (variable.timing != nullptr || grounding_.node_map.families_of(watch.variable).empty()) continue;
    if (std::ranges::none_of(watch.nodes, [&](int node) { return domain.routes().served(node); })) {
      restrict_variable(domain, variable, watch.cell, -infinity, domain.state()[variable.low + watch.cell]);
    }
  }
}

/// A quantity is known along a route as far as its gaps are closed.
void FormulaFilter::bound_quantities(const Domain& domain, RangeCalculator& ranges) const {
  const Routes& routes = domain.routes();
  const auto count = static_cast<int>(grounding_.addresses.quantities.size());
  ranges.quantities.assign(count, std::vector<Range>(routes.nodes()));
  const int passes = count == 0 ? 0 : index_.quantities_settle_at_once ? 1 : routes.nodes() * count;
  const int first_label = first_quantity_label(*grounding_.node_map.instance().program);
  for (int pass = 0; pass < passes; ++pass) {
    for (int route = 0; route < routes.count(); ++route) {
      for (const int node : routes.used(route) ? routes.order(route) : std::span<const int>()) {
        ranges.slots[1] = grounding_.node_map.node(node).index;
        for (int quantity = 0; quantity < count; ++quantity) {
          const auto [start, step] = grounding_.blueprint.quantities[quantity][route];
          set_activity(first_label + quantity);
          if (start >= 0) ranges.quantities[quantity][node] = ranges.range(node == routes.start(route) ? start : step);
        }
        if (!routes.is_end(node) && domain.gap_open(node)) break;
        ranges.slots[0] = ranges.slots[1];
      }
    }
  }
}

std::optional<FormulaFilter::Discrepancy> FormulaFilter::find_discrepancy(Domain& domain) {
  for (const FormulaIndex::Watch& watch : index_.watches) {
    const Addresses::Variable& variable = index_.variable_of(watch);
    if (variable.timing == nullptr)
      domain.state().set(variable.value + watch.cell, domain.state()[variable.low + watch.cell]);
  }
  std::vector<int> routes(domain.routes().count());
  std::iota(routes.begin(), routes.end(), 0);
  carry_quantities(index_, domain, routes);
  Calculator<Placed> values = grounding_.calculator(domain);
  Discrepancy discrepancy;
  for (const Item& item : index_.items) {
    if (item.role != Role::rule || values.value(item.piece.formula) != 0) continue;
    discrepancy.broken = true;
    index_.list_addresses(domain, item, discrepancy.addresses);
    propose_shifts(index_, domain, values.world, item, turn_, discrepancy.remedies);
    return discrepancy;
  }

  RangeCalculator ranges(grounding_.formulas, grounding_.node_map, &grounding_.addresses, &domain);
  bound_quantities(domain, ranges);
  const Item* worst = nullptr;
  double worst_gap = 0;
  double total_gap = 0;
  for (const Item& item : index_.items) {
    if (item.role != Role::cost) continue;
    const double cost = item.piece.weight * accumulate(Op::sum, 0, values.value(item.piece.formula));
    const double gap = cost - least_cost(ranges.range(item.piece.formula), item.piece.weight);
    total_gap += gap;
    if (gap > worst_gap) {
      worst_gap = gap;
      worst = &item;
    }
  }
  if (worst == nullptr || total_gap <= tolerance / 2) return std::nullopt;
  index_.list_addresses(domain, *worst, discrepancy.addresses);
  std::ranges::copy_if(discrepancy.addresses, std::back_inserter(discrepancy.cheaper_later),
                       [&](int address) { return is_cheaper_later(index_, domain, *worst, address); });
  return discrepancy;
}

}  // namespace seqcp::compiler
