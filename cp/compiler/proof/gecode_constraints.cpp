#include "cp/compiler/proof/gecode_constraints.hpp"

#include <algorithm>

#include "cp/compiler/runtime/model_space.hpp"
#include "cp/formula/linear_form.hpp"
#include "propagators/core/views.hpp"

namespace seqcp::compiler {

namespace {

/// Sums and products of such numbers stay within Gecode's limits.
constexpr double largest = 1e6;

bool is_small_integer(double value) { return value == std::floor(value) && std::abs(value) <= largest; }

class Poster {
 public:
  Poster(ModelSpace* space, const Grounding& grounding)
      : space_(space), grounding_(grounding), formulas_(grounding.formulas) {}

  bool post(const Formula& rule) {
    if (is_comparison(rule.op)) return post_linear(rule);
    const auto list = [&](int arg) -> const std::vector<Id>& { return formulas_[rule.args[arg]].args; };
    if (list(0).empty() || !are_integers(list(0))) return false;
    if (rule.op == Op::distinct) {
      if (space_ != nullptr) Gecode::distinct(*space_, unshared(list(0)));
      return true;
    }
    if (rule.op == Op::cumulative) {
      if (!are_sizes(list(1)) || !are_sizes(list(2)) || !are_sizes({rule.args[3]})) return false;
      if (space_ != nullptr)
        Gecode::cumulative(*space_, sizes({rule.args[3]})[0], unshared(list(0)), sizes(list(1)), sizes(list(2)));
      return true;
    }
    if (rule.args.size() > 4 || !are_sizes(list(1)) || !are_integers(list(2)) || !are_sizes(list(3))) return false;
    if (space_ != nullptr)
      Gecode::nooverlap(*space_, unshared(list(0)), sizes(list(1)), unshared(list(2)), sizes(list(3)));
    return true;
  }

 private:
  bool post_linear(const Formula& comparison) {
    const LinearForm form = difference_of(formulas_, comparison);
    Gecode::IntArgs weights;
    std::vector<Id> parts;
    for (const auto [formula, weight] : form.parts) {
      if (!is_small_integer(weight)) return false;
      weights << static_cast<int>(weight);
      parts.push_back(formula);
    }
    if (!is_small_integer(form.constant) || !are_integers(parts)) return false;
    const Gecode::IntRelType relation = comparison.op == Op::equal       ? Gecode::IRT_EQ
                                        : comparison.op == Op::not_equal ? Gecode::IRT_NQ
                                        : comparison.op == Op::less      ? Gecode::IRT_LE
                                                                         : Gecode::IRT_LQ;
    if (space_ != nullptr)
      Gecode::linear(*space_, weights, unshared(parts), relation, -static_cast<int>(form.constant));
    return true;
  }

  int index_in(const Formula& formula) const { return static_cast<int>(formulas_[formula.args[0]].value); }

  bool is_integer(const Formula& formula) const {
    if (formula.is(Op::constant)) return is_small_integer(formula.value);
    if (!reads_plan(formula) || !formulas_.is_constant(formula.args[0])) return false;
    const NodeMap& node_map = grounding_.node_map;
    const auto wanted = [&](int node) { return node != none && grounding_.blueprint.wanted(node); };
    if (formula.op == Op::variable) {
      const Blueprint::VariableDomain& declared = grounding_.blueprint.variables[formula.ref];
      const int cell = index_in(formula);
      const bool present = node_map.families_of(formula.ref).empty() ||
                           std::ranges::any_of(node_map.nodes_of(formula.ref, cell), wanted);
      return declared.schedule < 0 && present && is_small_integer(declared.low[cell]) &&
             is_small_integer(declared.high[cell]);
    }
    // A view numbers the open routes, which are the vehicles only if there are no others.
    const bool own_numbers =
        node_map.instance().families.size() == 1 && node_map.routes() == node_map.instance().families[0].routes();
    return (formula.op == Op::position || (formula.op == Op::vehicle && own_numbers)) &&
           wanted(node_map.node_of(formula.ref, index_in(formula)));
  }
  bool are_integers(const std::vector<Id>& ids) const {
    return std::ranges::all_of(ids, [&](Id id) { return is_integer(formulas_[id]); });
  }
  bool are_sizes(const std::vector<Id>& ids) const {
    return std::ranges::all_of(
        ids, [&](Id id) { return formulas_.is_constant(id) && is_integer(formulas_[id]) && formulas_[id].value > 0; });
  }

  Gecode::IntArgs sizes(const std::vector<Id>& ids) const {
    Gecode::IntArgs values;
    for (const Id id : ids) values << static_cast<int>(formulas_[id].value);
    return values;
  }
  Gecode::IntVar integer(const Formula& formula) const {
    if (formula.is(Op::constant)) return {*space_, static_cast<int>(formula.value), static_cast<int>(formula.value)};
    if (formula.op == Op::variable) return space_->cells[space_->shared->first_cells[formula.ref] + index_in(formula)];
    const int node = grounding_.node_map.node_of(formula.ref, index_in(formula));
    return formula.op == Op::position ? position(*space_, space_->routes, node)
                                      : vehicle(*space_, space_->routes, node);
  }
  Gecode::IntVarArgs unshared(const std::vector<Id>& ids) const {
    Gecode::IntVarArgs variables;
    for (const Id id : ids) variables << integer(formulas_[id]);
    Gecode::unshare(*space_, variables);
    return variables;
  }

  ModelSpace* space_;
  const Grounding& grounding_;
  const Formulas& formulas_;
};

}  // namespace

bool post_gecode_constraint(ModelSpace* space, const Grounding& grounding, Id rule) {
  return Poster(space, grounding).post(grounding.formulas[rule]);
}

}  // namespace seqcp::compiler
