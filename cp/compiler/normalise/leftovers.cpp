#include "cp/compiler/normalise/leftovers.hpp"

#include <algorithm>

namespace seqcp::compiler {

namespace {

bool reads_any_variable(const Formulas& formulas, Id id) {
  const Formula& formula = formulas[id];
  return formula.decided && (formula.is(Op::variable) || std::ranges::any_of(formula.args, [&](Id arg) {
                               return reads_any_variable(formulas, arg);
                             }));
}

}  // namespace

void for_each_formula_in_use(const Formulas& formulas, const Blueprint& blueprint,
                             const std::function<void(Id)>& visit) {
  std::vector<Id> waiting;
  for (const std::vector<Piece>* pieces : {&blueprint.rules, &blueprint.costs, &blueprint.globals}) {
    for (const Piece& piece : *pieces) waiting.push_back(piece.formula);
  }
  for (const Blueprint::Schedule& schedule : blueprint.schedules) {
    for (const std::vector<Id>& arrivals : schedule.arrivals)
      waiting.insert(waiting.end(), arrivals.begin(), arrivals.end());
  }
  std::vector<bool> seen(formulas.size());
  std::vector<bool> read(blueprint.quantities.size());
  while (!waiting.empty()) {
    const Id id = waiting.back();
    waiting.pop_back();
    if (id < 0 || seen[id]) continue;
    seen[id] = true;
    visit(id);
    const Formula& formula = formulas[id];
    waiting.insert(waiting.end(), formula.args.begin(), formula.args.end());
    if (!formula.is(Op::quantity) || read[formula.ref]) continue;
    read[formula.ref] = true;
    for (const QuantityFormulas& own : blueprint.quantities[formula.ref])
      waiting.insert(waiting.end(), {own.start, own.step});
  }
}

void drop_tautologies(const Formulas& formulas, PlanRanges& ranges, Blueprint& blueprint, bool spare_variables) {
  const auto holds = [&](const Piece& rule) {
    return !(spare_variables && reads_any_variable(formulas, rule.formula)) && ranges.is_tautology(rule.formula);
  };
  std::erase_if(blueprint.rules, holds);
  std::erase_if(blueprint.gecode_rules, holds);
}

void drop_unread_quantities(const Formulas& formulas, Blueprint& blueprint) {
  if (blueprint.quantities.empty()) return;
  std::vector<bool> read(blueprint.quantities.size());
  for_each_formula_in_use(formulas, blueprint, [&](Id id) {
    if (formulas[id].is(Op::quantity)) read[formulas[id].ref] = true;
  });
  for (std::size_t quantity = 0; quantity < read.size(); ++quantity) {
    if (!read[quantity]) std::ranges::fill(blueprint.quantities[quantity], QuantityFormulas{-1, -1});
  }
}

bool carries_quantities(const Blueprint& blueprint) {
  return std::ranges::any_of(blueprint.quantities, [](const std::vector<QuantityFormulas>& by_route) {
    return std::ranges::any_of(by_route, [](const QuantityFormulas& own) { return own.start >= 0; });
  });
}

}  // namespace seqcp::compiler
