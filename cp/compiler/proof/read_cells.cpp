#include "cp/compiler/proof/read_cells.hpp"

#include <algorithm>

namespace seqcp::compiler {

namespace {

std::vector<Id> unclaimed_formulas(const Blueprint& blueprint, const Claims& claims) {
  std::vector<Id> ids;
  for (const std::vector<Piece>* rules : {&blueprint.rules, &blueprint.globals}) {
    for (const Piece& rule : *rules) {
      if (!claims.rules.contains(rule.formula) && !claims.search_rules.contains(rule.formula))
        ids.push_back(rule.formula);
    }
  }
  for (std::size_t cost = 0; cost < blueprint.costs.size(); ++cost) {
    if (cost != claims.cost) ids.push_back(blueprint.costs[cost].formula);
  }
  for (const std::vector<QuantityFormulas>& quantity : blueprint.quantities) {
    for (const auto [start, step] : quantity) {
      if (start >= 0) ids.insert(ids.end(), {start, step});
    }
  }
  for (const Blueprint::Schedule& schedule : blueprint.schedules) {
    for (const std::vector<Id>& arrivals : schedule.arrivals) ids.insert(ids.end(), arrivals.begin(), arrivals.end());
  }
  return ids;
}

}  // namespace

ReadCells::ReadCells(const Formulas& formulas, const Blueprint& blueprint, const Options& options,
                     const Claims& claims) {
  for (const Blueprint::VariableDomain& declared : blueprint.variables)
    read_.emplace_back(declared.low.size(), !options.custom_rules.empty());
  std::vector<bool> seen(formulas.size());
  for (std::vector<Id> waiting = unclaimed_formulas(blueprint, claims); !waiting.empty();) {
    const Id id = waiting.back();
    waiting.pop_back();
    if (seen[id]) continue;
    seen[id] = true;
    const Formula& formula = formulas[id];
    waiting.insert(waiting.end(), formula.args.begin(), formula.args.end());
    if (!formula.is(Op::variable)) continue;
    std::vector<bool>& cells = read_[formula.ref];
    if (const std::optional<int> cell = integer_constant(formulas, formula.args[0])) {
      cells[*cell] = true;
    } else {
      cells.assign(cells.size(), true);
    }
  }
}

bool ReadCells::has_any(const std::vector<VariableCell>& cells) const {
  return std::ranges::any_of(cells, [&](VariableCell cell) { return has(cell); });
}

std::vector<VariableCell> cells_of(const Packing& packing) {
  std::vector<VariableCell> cells;
  for (const auto& [at, mode] : packing.cells) {
    cells.insert(cells.end(), at.begin(), at.end());
    if (mode) cells.push_back(*mode);
  }
  return cells;
}

}  // namespace seqcp::compiler
