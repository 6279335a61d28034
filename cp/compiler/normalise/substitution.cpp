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

bool never_has_truth(const Formulas& formulas, Id condition, bool truth) {
  const Formula& formula = formulas[condition];
  const auto never = [&](Id part) { return never_has_truth(formulas, part, truth); };
  if (formula.is(Op::constant)) return is_absent(formula.value) || (formula.value != 0) != truth;
  if (formula.is(Op::logical_not)) return never_has_truth(formulas, formula.args[0], !truth);
  if (formula.is(truth ? Op::logical_and : Op::logical_or)) return std::ranges::any_of(formula.args, never);
  if (formula.is(truth ? Op::logical_or : Op::logical_and) || formula.is(truth ? Op::any : Op::all))
    return std::ranges::all_of(formula.args, never);
  return formula.is(Op::choose) && never(formula.args[1]) && never(formula.args[2]);
}

}  // namespace

bool is_neutral(const Formulas& formulas, Op aggregate, Id element) {
  if (aggregate == Op::all) return never_false(formulas, element);
  const double value = formulas[element].value;
  const auto is_zero = [&](Id factor) { return is_neutral(formulas, Op::sum, factor); };
  if (aggregate == Op::sum && formulas[element].is(Op::multiply))
    return std::ranges::any_of(formulas[element].args, is_zero);
  return formulas.is_constant(element) && (is_absent(value) || value == empty_aggregate(aggregate));
}

bool never_false(const Formulas& formulas, Id condition) { return never_has_truth(formulas, condition, false); }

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

Id with_slot(Formulas& formulas, Id id, int slot, Id value) {
  return substitute(formulas, id, [&](Id part) -> std::optional<Id> {
    if ((formulas[part].free_slots >> slot & 1) == 0) return part;
    return formulas.is_slot(part, slot) ? std::optional(value) : std::nullopt;
  });
}

Id with_slots_moved(Formulas& formulas, Id id, int by) {
  return substitute(formulas, id, [&](Id part) -> std::optional<Id> {
    const Formula formula = formulas[part];
    if (formula.is(Op::bound)) return slot_formula(formulas, formula.ref + by);
    if (!formula.is_loop()) return std::nullopt;
    const Id source = with_slots_moved(formulas, formula.args[0], by);
    const Id body = with_slots_moved(formulas, formula.args[1], by);
    return formulas.make(formula.op, {source, body}, formula.ref, formula.ref2 + by, formula.form);
  });
}

Id if_unserved(Formulas& formulas, const NodeMap& node_map, Id id, const std::function<bool(int node)>& is_unserved) {
  return substitute(formulas, id, [&](Id part) -> std::optional<Id> {
    const Formula& formula = formulas[part];
    if (!formula.decided) return part;
    const auto lacks = [&](int arg) {
      const int node = node_read_by(formulas, node_map, formula, arg);
      return node != none && is_unserved(node);
    };
    if (formula.op == Op::together) return lacks(0) && lacks(1) ? std::optional(formulas.constant(1)) : std::nullopt;
    if (!lacks(0) && !(formula.op == Op::before && lacks(1))) return std::nullopt;
    return formulas.constant(formula.op == Op::served ? 0 : absent);
  });
}

Id if_unused(Formulas& formulas, const NodeMap& node_map, Id id, int route) {
  const Id without_stops = substitute(formulas, id, [&](Id part) -> std::optional<Id> {
    const Formula& formula = formulas[part];
    if (!formula.decided) return part;
    if (route_read_by(formulas, node_map, formula) != route) return std::nullopt;
    return formulas.constant(formula.op == Op::used ? 0 : empty_aggregate(formula.op));
  });
  return if_unserved(formulas, node_map, without_stops,
                     [&](int node) { return node == node_map.start(route) || node == node_map.end(route); });
}

int node_read_by(const Formulas& formulas, const NodeMap& node_map, const Formula& decision, int arg) {
  if (kind_of(decision.op) != OpKind::decision || !reads_plan(decision) || decision.op == Op::used) return none;
  const Formula& visit = formulas[decision.args[arg]];
  if (!visit.is(Op::constant)) return none;
  if (decision.op != Op::variable) return node_map.node_of(family_of(decision), static_cast<int>(visit.value));
  const std::vector<int>& families = node_map.families_of(decision.ref);
  return families.size() == 1 ? node_map.node_of(families.front(), static_cast<int>(visit.value)) : none;
}

int route_read_by(const Formulas& formulas, const NodeMap& node_map, const Formula& formula) {
  if (!formula.is(Op::used) && !is_route_loop(formula)) return none;
  const Formula& index = formulas[formula.args[0]];
  return index.is(Op::constant) && !is_absent(index.value)
             ? node_map.route_of(formula.ref, static_cast<int>(index.value))
             : none;
}

bool reads_only_real_variables(const Formulas& formulas, Id id) {
  const Formula& formula = formulas[id];
  if (!formula.decided || is_route_loop(formula)) return false;
  if (reads_plan(formula) &&
      (formula.op != Op::variable || formulas.instance().program->variables[formula.ref].type.kind != Kind::real))
    return false;
  return std::ranges::all_of(
      formula.args, [&](Id arg) { return !formulas[arg].decided || reads_only_real_variables(formulas, arg); });
}

}  // namespace seqcp::compiler
