#include "cp/compiler/proof/time_splitter.hpp"
#include "propagators/timing/timing.hpp"

namespace seqcp::compiler {

namespace {

using Outcome = Verdict::Kind;

constexpr double finest_range = 1e-7;
constexpr double farthest_time = 1e12;

std::optional<Split> split_at_hole(const Grounding& grounding, const Domain& domain) {
  const Decisions decisions(grounding.node_map, &grounding.addresses, &domain);
  for (int variable = 0; variable < std::ssize(grounding.addresses.variables); ++variable) {
    const Addresses::Variable& own = grounding.addresses.variables[variable];
    if (own.timing == nullptr || own.timing->table().holes.empty()) continue;
    for (int cell = 0; cell < std::ssize(grounding.blueprint.variables[variable].low); ++cell) {
      const int offset = decisions.offset_of(variable, cell);
      if (offset == none) continue;
      const double time = domain.state()[own.value + offset];
      for (const auto [low, high] : own.timing->table().holes[own.first_point + offset]) {
        if (time > low + finest_range && time < high - finest_range)
          return Split{variable, offset, low, high, high - time < time - low};
      }
    }
  }
  return std::nullopt;
}

/// The smallest shift of one time that helps, or else anything short of it.
Split split_at_remedy(const Grounding& grounding, const FormulaIndex& index, const RouteState& state,
                      const std::vector<Adjustment>& remedies) {
  const auto [address, value] = std::ranges::min(
      remedies, {}, [&](const Adjustment& remedy) { return std::abs(remedy.value - state[remedy.variable]); });
  const FormulaIndex::Watch& watch = *index.watch(address);
  const double step = grounding.addresses.variables[watch.variable].integer ? 1 : 1.5 * tolerance;
  if (value > state[address]) return {watch.variable, watch.offset, value - step, value, true};
  return {watch.variable, watch.offset, value, value + step, false};
}

Verdict halve_widest(const Grounding& grounding, const FormulaIndex& index, const RouteState& state,
                     const FormulaFilter::Discrepancy& discrepancy) {
  Verdict verdict{Outcome::dead, {}};
  double widest = finest_range;
  for (const int address : discrepancy.addresses) {
    const FormulaIndex::Watch& watch = *index.watch(address);
    const Addresses::Variable& own = grounding.addresses.variables[watch.variable];
    const double low = state[own.low + watch.offset];
    const double high = state[own.high + watch.offset];
    if (high - low <= widest + 1e-15 * std::abs(low)) continue;
    if (low > farthest_time) return {Outcome::abandoned, {}};
    widest = high - low;
    const double middle = high == infinity ? low + std::max(1024.0, std::abs(low)) : low + widest / 2;
    // Integers make plans readable, and are where such rules tend to change their truth.
    const double cut = own.integer || widest >= 2 ? std::floor(middle) : middle;
    // Starting on the costlier side would improve the plan by one tolerance at a time.
    const bool later_first =
        state[address] > cut || (high < infinity && std::ranges::count(discrepancy.cheaper_later, address) > 0);
    verdict = {Outcome::split, {watch.variable, watch.offset, cut, own.integer ? cut + 1 : cut, later_first}};
  }
  return verdict;
}

}  // namespace

Verdict judge_times(const Grounding& grounding, FormulaFilter* formulas, Domain& domain) {
  if (const std::optional<Split> split = split_at_hole(grounding, domain)) return {Outcome::split, *split};
  const auto discrepancy = formulas != nullptr ? formulas->find_discrepancy(domain) : std::nullopt;
  if (!discrepancy) return {domain.state()[address::cost] > -infinity ? Outcome::solved : Outcome::unproved, {}};
  if (!discrepancy->remedies.empty())
    return {Outcome::split, split_at_remedy(grounding, formulas->index(), domain.state(), discrepancy->remedies)};
  const Verdict verdict = halve_widest(grounding, formulas->index(), domain.state(), *discrepancy);
  if (verdict.kind == Outcome::split || discrepancy->broken) return verdict;
  // A cost that jumps within the finest range leaves the bound short of it.
  return {Outcome::unproved, {}};
}

}  // namespace seqcp::compiler
