#include "cp/compiler/normalise/substitution.hpp"

#include <algorithm>
#include <unordered_map>

#include "cp/formula/decisions.hpp"

namespace seqcp::compiler {

namespace {

class Substitution {
 public:
  Substitution(Formulas& formulas, const std::function<std::optional<Id>(Id)>& replace)
      : formulas_(formulas), replace_(replace) {}

  Id of(Id id) {
    if (formulas_.is_constant(id)) return id;
    if (const auto known = known_.find(id); known != known_.end()) return known->second;
    std::optional<Id> result = replace_(id);
    if (!result) {
      std::vector<Id> args = formulas_[id].args;
      for (Id& arg : args) arg = of(arg);
      result = with_args(formulas_, id, std::move(args));
    }
    return known_[id] = *result;
  }

 private:
  Formulas& formulas_;
  const std::function<std::optional<Id>(Id)>& replace_;
  std::unordered_map<Id, Id> known_;
};

}  // namespace

bool is_neutral(const Formulas& formulas, Op aggregate, Id element) {
  if (aggregate == Op::all) return never_false(formulas, element);
  const double value = formulas[element].value;
  return formulas.is_constant(element) && (is_absent(value) || value == empty_aggregate(aggregate));
}

bool never_false(const Formulas& formulas, Id condition) {
  const Formula& formula = formulas[condition];
  const auto holds = [&](Id part) { return never_false(formulas, part); };
  if (formula.is(Op::constant)) return formula.value != 0;
  if (formula.is(Op::logical_or)) return std::ranges::any_of(formula.args, holds);
  if (formula.is(Op::logical_and) || formula.is(Op::all)) return std::ranges::all_of(formula.args, holds);
  return formula.is(Op::choose) && holds(formula.args[1]) && holds(formula.args[2]);
}

Id with_args(Formulas& formulas, Id id, std::vector<Id> args) {
  const Formula& formula = formulas[id];
  if (formula.is_loop() && (is_always_absent(formulas, args[0]) || is_neutral(formulas, formula.op, args[1])))
    return formulas.constant(empty_aggregate(formula.op));
  return args == formula.args ? id
                              : formulas.make(formula.op, std::move(args), formula.ref, formula.ref2, formula.form);
}

Id substitute(Formulas& formulas, Id id, const std::function<std::optional<Id>(Id)>& replace) {
  return Substitution(formulas, replace).of(id);
}

Id if_unserved(Formulas& formulas, const NodeMap& node_map, Id id, int node) {
  const NodeMap::Member stop = node_map.node(node);
  const Id visit = formulas.constant(stop.index);
  return substitute(formulas, id, [&](Id part) -> std::optional<Id> {
    const Formula& formula = formulas[part];
    if (!formula.decided) return part;
    if (kind_of(formula.op) != OpKind::decision || !reads_plan(formula)) return std::nullopt;
    if (formula.op == Op::used || formula.op == Op::together) return std::nullopt;
    const bool same_family = formula.op == Op::variable ? node_map.families_of(formula.ref) == std::vector{stop.family}
                                                        : family_of(formula) == stop.family;
    const bool at_stop = formula.args[0] == visit || (formula.op == Op::before && formula.args[1] == visit);
    if (!same_family || !at_stop) return std::nullopt;
    return formulas.constant(formula.op == Op::served ? 0 : absent);
  });
}

}  // namespace seqcp::compiler
