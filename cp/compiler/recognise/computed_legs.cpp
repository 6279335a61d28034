#include "cp/compiler/recognise/computed_legs.hpp"

#include <numeric>

#include "cp/formula/calculator.hpp"
#include "cp/formula/pair_formula.hpp"

namespace seqcp::compiler {
namespace {

/// A formula of the leg from slot 0 to slot 1, as `pairs::compile` reads it. The indices are nodes.
struct LegTree {
  const Formulas& formulas;
  const NodeMap& node_map;

  pairs::Ends ends(Id id) const { return static_cast<pairs::Ends>(formulas[id].free_slots & pairs::both); }
  std::optional<Op> op(Id id) const {
    return formulas[id].form == Formula::Form::plain ? std::optional(formulas[id].op) : std::nullopt;
  }
  const std::vector<Id>& args(Id id) const { return formulas[id].args; }
  pairs::Values matrix(Id id) const { return pairs::of_matrix(formulas.instance(), formulas[id].ref); }
  int row(Id id, int side, int visit) const {
    const MatrixDeclaration& matrix = formulas.instance().program->matrices[formulas[id].ref];
    return formulas.instance().tables[side == 0 ? matrix.from_table : matrix.to_table].row_of(visit);
  }

  std::vector<double> values(Id id, pairs::Ends end) const {
    auto calculator = data_calculator(formulas);
    std::vector<double> values(end == pairs::neither ? 1 : node_map.nodes());
    for (int node = 0; node < std::ssize(values); ++node) {
      formulas.count_step();
      calculator.slots[0] = calculator.slots[1] = node_map.node(node).index;
      values[node] = calculator.value(id);
    }
    return values;
  }
};

pairs::Values compile_legs(const LegValues& legs, const Formulas& formulas, const NodeMap& node_map) {
  const LegTree tree{formulas, node_map};
  const auto join = [](Op op, const pairs::Values& first, const pairs::Values& second) {
    return first ? pairs::operation(op, {first, second}) : second;
  };
  pairs::Values greatest;
  for (const auto& [parts, constant] : legs.forms) {
    pairs::Values total = constant != 0 || parts.empty() ? pairs::constant(constant) : nullptr;
    for (const auto [formula, weight] : parts) {
      if (formulas[formula].decided || formulas[formula].free_slots > pairs::both) return nullptr;
      const pairs::Values part = pairs::compile(tree, formula);
      if (!part) return nullptr;
      total = join(Op::add, total, weight == 1 ? part : join(Op::multiply, pairs::constant(weight), part));
    }
    greatest = join(Op::greatest, greatest, total);
  }
  if (greatest && !legs.entering.empty()) {
    std::vector<double> entering(legs.entering.begin(), legs.entering.begin() + node_map.visits());
    entering.resize(node_map.nodes());
    greatest = join(Op::add, greatest, pairs::by_end(pairs::to_end, std::move(entering)));
  }
  return legs.integer ? pairs::operation(Op::ceil, {greatest}) : greatest;
}

}  // namespace

std::shared_ptr<const PairValues> computed_legs(const LegValues& legs, const Formulas& formulas,
                                                const NodeMap& node_map) {
  if (node_map.instance().families.size() != 1) return nullptr;
  try {
    return compile_legs(legs, formulas, node_map);
  } catch (const Error&) {
    return nullptr;  // a condition on both ends may keep every leg from the part that fails
  }
}

LegSigns signs_of(const PairValues& legs, const NodeMap& node_map, const Options& options) {
  if (legs.bounds().low >= 0) return LegSigns::sound;
  std::vector<int> nodes(node_map.nodes());
  std::iota(nodes.begin(), nodes.end(), 0);
  std::vector<double> row(nodes.size());
  for (const int from : nodes) {
    options.poll();
    legs.read({from, true, nodes}, row.data());
    row[from] = 0;
    const auto bad = std::ranges::find_if(row, [](double leg) { return !(leg >= 0); });
    if (bad == row.end()) continue;
    const bool between_stops = from < node_map.visits() && bad - row.begin() < node_map.visits();
    return between_stops && *bad < 0 ? LegSigns::negative : LegSigns::unclear;
  }
  return LegSigns::sound;
}

}  // namespace seqcp::compiler
