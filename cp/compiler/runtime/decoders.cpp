#include "cp/compiler/runtime/decoders.hpp"

#include <algorithm>

#include "cp/compiler/runtime/formula_side_rules.hpp"
#include "propagators/core/tuning.hpp"
#include "search/decode/packer.hpp"
#include "search/decode/scheduler.hpp"

namespace seqcp::compiler {

namespace {

int address_of(const Grounding& grounding, VariableCell cell) {
  return grounding.addresses.variables[cell.variable].value + cell.index;
}

std::vector<int> addresses_of(const Grounding& grounding, const std::vector<VariableCell>& cells) {
  std::vector<int> addresses;
  addresses.reserve(cells.size());
  for (const VariableCell cell : cells) addresses.push_back(address_of(grounding, cell));
  return addresses;
}

std::vector<BoxAddresses> addresses_of(const Grounding& grounding, const Packing& packing) {
  std::vector<BoxAddresses> addresses;
  addresses.reserve(packing.cells.size());
  for (const auto& [at, mode] : packing.cells) {
    addresses.push_back({{address_of(grounding, at[0]), address_of(grounding, at[1])},
                         mode ? address_of(grounding, *mode) : BoxAddresses::none});
  }
  return addresses;
}

std::shared_ptr<SideRules> side_rules_for(const Grounding& grounding, const Packing& packing) {
  std::vector<DecodedItem> items;
  for (const auto& [at, mode] : packing.cells) {
    items.push_back({packing.owners[items.size()], {at[0], at[1]}});
    if (mode) items.back().cells.push_back(*mode);
  }
  return side_rules_for(grounding, items);
}

/// Where only the use of routes has a cost, nothing else tells a good floor from a bad one.
double guide_for(const Blueprint& blueprint) {
  constexpr double share = tuning::formulas::floor_guide_share;
  double least_fee = infinity;
  for (const Blueprint::LengthSum& length_sum : blueprint.length_sums) {
    for (const Length::Route& route : length_sum.routes) {
      if (route.weight > 0) return 0;
      // Under a fee of a higher level, the guide must be small beside costs of any ordinary size.
      if (route.opening > 0)
        least_fee = std::min(least_fee, route.opening_level + 1 == blueprint.levels() ? route.opening : share);
    }
  }
  return least_fee < infinity ? share * least_fee : 0;
}

}  // namespace

std::shared_ptr<Decoder> make_scheduler(const Grounding& grounding, const Scheduling& scheduling) {
  std::vector<DecodedItem> items;
  for (const VariableCell start : scheduling.starts) items.push_back({static_cast<int>(items.size()), {start}});
  Scheduler::Setting setting{scheduling.project,
                             scheduling.weight,
                             scheduling.weight > 0 && grounding.blueprint.costs.empty(),
                             addresses_of(grounding, scheduling.starts),
                             {},
                             side_rules_for(grounding, items),
                             grounding.blueprint.orders};
  for (const std::vector<VariableCell>& flows : scheduling.flows)
    setting.flow_addresses.push_back(addresses_of(grounding, flows));
  return std::make_shared<Scheduler>(std::move(setting));
}

std::shared_ptr<Decoder> make_packer(const Grounding& grounding, const Packing& packing) {
  Packer::Setting setting{packing.floors.front(),
                          {},
                          packing.turns,
                          packing.axis,
                          packing.weight,
                          addresses_of(grounding, packing),
                          side_rules_for(grounding, packing)};
  for (const int visit : packing.owners) setting.wanted.push_back(grounding.blueprint.wanted(visit));
  return std::make_shared<Packer>(std::move(setting));
}

Loading::Setting loading_setting(const Grounding& grounding, const Packing& packing) {
  return {packing.floors,
          packing.floor_of_route,
          packing.owners,
          packing.in_turn,
          guide_for(grounding.blueprint),
          addresses_of(grounding, packing),
          side_rules_for(grounding, packing)};
}

}  // namespace seqcp::compiler
