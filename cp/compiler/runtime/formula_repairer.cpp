#include "cp/compiler/runtime/formula_repairer.hpp"

#include <algorithm>

#include "cp/compiler/runtime/formula_shifts.hpp"
#include "propagators/core/tuning.hpp"
#include "propagators/timing/timing.hpp"

namespace seqcp::compiler {

FormulaRepairer::FormulaRepairer(RouteState& /*state*/, const FormulaIndex& index, const FormulaTracker& tracker)
    : RouteConstraint(Stage::formula), grounding_(index.grounding), index_(index), tracker_(tracker) {
  for (const Addresses::Variable& variable : grounding_.addresses.variables)
    has_leg_times_ = has_leg_times_ || (variable.timing != nullptr && variable.timing->table().leg_times);
  for (const FormulaIndex::Watch& watch : index.watches) {
    if (grounding_.node_map.families_of(watch.variable).empty() && !index.is_decoded(watch))
      global_addresses_.push_back(index.variable_of(watch).value + watch.offset);
  }
}

void FormulaRepairer::propose_values(const Domain& domain, int address, double step,
                                     std::vector<Adjustment>& adjustments) {
  const FormulaIndex::Watch& watch = *index_.watch(address);
  if (index_.is_decoded(watch)) return;
  const Blueprint::VariableDomain& declared = grounding_.blueprint.variables[watch.variable];
  const double low = declared.low[watch.cell];
  const double high = declared.high[watch.cell];
  const double value = domain.state()[address];
  const auto offer = [&](double other) {
    if (other != value && other >= low && other <= high) adjustments.push_back({address, other});
  };
  if (high - low <= tuning::formulas::widest_enumerated_range) {
    for (int above = 0; above <= high - low; ++above) offer(low + above);
    return;
  }
  // A stride that differs from call to call reaches every value in the end.
  const double stride = 1 + std::fmod(static_cast<double>(++turn_ * 2654435761U % 1000003), high - low);
  for (const double size : {1.0, std::ceil(step - tolerance), stride}) {
    offer(std::min(high, value + size));
    offer(std::max(low, value - size));
  }
}

void FormulaRepairer::propose(const Domain& domain, std::span<const int> visits, std::vector<Adjustment>& adjustments) {
  std::vector<int> addresses;
  const int broken = tracker_.broken_count(domain);
  for (int count = 0; count < std::min(broken, tuning::formulas::rules_per_proposal); ++count) {
    const int item = tracker_.broken_item(domain, static_cast<int>(++turn_ % broken));
    const std::size_t earlier = adjustments.size();
    propose_shifts(index_, domain, tracker_.placed(domain), index_.items[item], turn_, adjustments);
    // Untested values would crowd out the shifts, which are known to help.
    if (adjustments.size() > earlier && !index_.items[item].support.quantities) continue;
    addresses.clear();
    index_.list_addresses(domain, index_.items[item], addresses);
    for (const int address : addresses) {
      if (!is_time(address)) propose_values(domain, address, tracker_.violation(domain, item), adjustments);
    }
  }
  if (broken > 0) return;

  for (std::size_t count = 0; count < std::min(global_addresses_.size(), tuning::formulas::globals_per_proposal);
       ++count) {
    addresses.push_back(global_addresses_[(++turn_ * 2654435761U >> 8) % global_addresses_.size()]);
  }
  for (const int visit : visits) {
    for (const int item : index_.by_member[visit]) {
      if (index_.items[item].role == FormulaIndex::Item::Role::cost)
        index_.list_addresses(domain, index_.items[item], addresses);
    }
    for (const int variable : tracker_.visit_variables()) {
      const auto [family, cell] = grounding_.node_map.node(visit);
      if (std::ranges::count(grounding_.node_map.families_of(variable), family) > 0)
        addresses.push_back(grounding_.addresses.variables[variable].value + cell);
    }
  }
  for (const int address : addresses) {
    const FormulaIndex::Watch& watch = *index_.watch(address);
    const Addresses::Variable& variable = index_.variable_of(watch);
    const double latest = domain.state()[variable.high + watch.offset];
    if (!is_time(address)) {
      propose_values(domain, address, tuning::formulas::improving_step, adjustments);
    } else if (!watch.items.empty()) {
      if (watch.nodes.empty()) adjustments.push_back({address, -infinity});
      if (latest < infinity && latest > domain.state()[address]) adjustments.push_back({address, latest});
    }
  }
}

/// A time moves by narrowing its bounds, which lasts until its route is next relaxed. Minus infinity frees it.
bool FormulaRepairer::adjust(Domain& domain, const Adjustment& adjustment, std::vector<int>& routes, bool& loosened) {
  const FormulaIndex::Watch& watch = *index_.watch(adjustment.variable);
  const Addresses::Variable& variable = index_.variable_of(watch);
  for (const int node : watch.nodes) {
    if (domain.routes().placed(node)) routes.push_back(domain.routes().route_of(node));
  }
  if (variable.timing == nullptr) {
    domain.state().set(adjustment.variable, adjustment.value);
    loosened = has_leg_times_;
    for (int route = 0; loosened && watch.nodes.empty() && route < domain.routes().count(); ++route)
      routes.push_back(route);
    return true;
  }
  loosened = adjustment.value == -infinity;
  const bool later = adjustment.value > domain.state()[adjustment.variable];
  return loosened ||
         variable.timing->restrict(domain, variable.first_point + watch.offset, later ? adjustment.value : -infinity,
                                   later ? infinity : adjustment.value);
}

void FormulaRepairer::escalate(Domain& domain, std::vector<int>& culprits) {
  for (int index = 0; index < tracker_.broken_count(domain); ++index) {
    const int item = tracker_.broken_item(domain, index);
    const Support& support = index_.items[item].support;
    tracker_.raise_weight(domain, item, tuning::formulas::weight_step);
    culprits.insert(culprits.end(), support.members.begin(), support.members.end());
    culprits.insert(culprits.end(), support.places.begin(), support.places.end());
    for (const int route : support.routes)
      std::ranges::copy(domain.routes().stops(route), std::back_inserter(culprits));
  }
}

void FormulaRepairer::describe(Structure& structure) const {
  const auto is_free = [](const Blueprint::VariableDomain& declared) { return declared.decoded.empty(); };
  const bool has_free_cells =
      !global_addresses_.empty() || std::ranges::any_of(grounding_.blueprint.variables, is_free);
  structure.adjustable =
      (index_.reads_variables && has_free_cells) || (has_leg_times_ && !tracker_.visit_variables().empty());
}

}  // namespace seqcp::compiler
