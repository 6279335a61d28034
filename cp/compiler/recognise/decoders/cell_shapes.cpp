#include "cp/compiler/recognise/decoders/cell_shapes.hpp"

namespace seqcp::compiler {

std::optional<int> integer_constant(const Formulas& formulas, Id id) {
  if (!formulas.is_constant(id) || !is_modest_integer(formulas[id].value)) return std::nullopt;
  return static_cast<int>(formulas[id].value);
}

std::optional<VariableCell> as_cell(const Shapes& shapes, Id id) {
  const Formula& formula = shapes.formulas[id];
  if (!formula.is(Op::variable) || !shapes.formulas.is_constant(formula.args[0])) return std::nullopt;
  const VariableCell cell{formula.ref, static_cast<int>(shapes.formulas[formula.args[0]].value)};
  const Blueprint::VariableDomain& declared = shapes.blueprint.variables[cell.variable];
  if (declared.schedule >= 0 || !is_modest_integer(declared.low[cell.index]) ||
      !is_modest_integer(declared.high[cell.index]))
    return std::nullopt;
  return cell;
}

int visit_of(const Shapes& shapes, VariableCell cell) {
  const std::vector<int> nodes = shapes.node_map.nodes_of(cell.variable, cell.index);
  return nodes.size() == 1 && shapes.is_stop(nodes.front()) ? nodes.front() : none;
}

std::vector<Id> elements_of_maximum(const Formulas& formulas, Id id) {
  if (!formulas[id].is(Op::maximum) && !formulas[id].is(Op::greatest)) return {id};
  std::vector<Id> elements;
  for (const Id arg : formulas[id].args)
    std::ranges::copy(elements_of_maximum(formulas, arg), std::back_inserter(elements));
  return elements;
}

double most_allowed(double weight, double constant, bool strict) {
  return strict ? std::ceil((-constant - tolerance) / weight) - 1 : std::floor((-constant + tolerance) / weight);
}

}  // namespace seqcp::compiler
