#include "cp/model/term_walk.hpp"

namespace seqcp {

const Term* find_term(const Term& term, const std::function<bool(const Term&)>& test) {
  const Term* found = test(term) ? &term : nullptr;
  for_each_child(term, [&](const Term& child) {
    if (found == nullptr) found = find_term(child, test);
  });
  return found;
}

void walk(const Term& term, const TermVisitor& visitor) {
  visitor(term);
  for_each_child(term, [&](const Term& child) { walk(child, visitor); });
}

void walk(std::span<const Generator> generators, const TermVisitor& visitor) {
  for (const Generator& generator : generators) {
    for (const Term& argument : generator.args) walk(argument, visitor);
    for (const Term& filter : generator.filters) walk(filter, visitor);
  }
}

void walk_all_but_matrices(const Program& program, const TermVisitor& visitor) {
  const auto each = [&](const auto&... parts) { (walk(parts, visitor), ...); };
  for (const ParameterDeclaration& parameter : program.parameters) each(parameter.value);
  for (const TableDeclaration& table : program.tables) {
    each(table.derived_from);
    for (const ColumnDeclaration& column : table.columns) {
      if (column.fallback) each(*column.fallback);
    }
  }
  for (const VisitsDeclaration& visits : program.visits) each(visits.indices, visits.row);
  for (const FamilyDeclaration& family : program.families) each(family.from, family.to);
  for (const VariableDeclaration& variable : program.variables) each(variable.indices, variable.low, variable.high);
  for (const QuantityDeclaration& quantity : program.quantities) each(quantity.indices, quantity.start, quantity.step);
  for (const LoadDeclaration& load : program.loads) {
    each(load.pickups, load.amounts);
    if (load.drops) each(*load.drops);
    for (const Term& list : load.breaks) each(list);
    for (const LoadDeclaration::Haul& haul : load.hauls) each(haul.visits, haul.amounts);
  }
  for (const RequirementDeclaration& requirement : program.requirements) each(requirement.conditions);
  for (const RuleDeclaration& rule : program.rules) each(rule.indices, rule.condition);
  for (const ObjectiveDeclaration& objective : program.objectives) each(objective.priority, objective.value);
  for (const OutputDeclaration& output : program.outputs) each(output.indices, output.value);
}

}  // namespace seqcp
