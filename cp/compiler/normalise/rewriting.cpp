#include "cp/compiler/normalise/rewriting.hpp"

#include <algorithm>

#include "cp/formula/decisions.hpp"

namespace seqcp::compiler {

Rewriting::Rewriting(Formulas& formulas, const NodeMap& node_map, const Options& options, Blueprint& blueprint,
                     InfinityFinder& infinities)
    : formulas(formulas),
      node_map(node_map),
      options(options),
      blueprint(blueprint),
      infinities(infinities),
      ranges(formulas, node_map, blueprint),
      alike_(node_map.visits() + 1),
      tied_(node_map.visits()) {}

bool Rewriting::learn(const std::vector<Piece>& rules) {
  bool learnt = false;
  const auto join = [&](Classes& classes, int first, int second) {
    if (first == none || second == none || classes.of(first) == classes.of(second)) return;
    classes.join(first, second);
    learnt = true;
  };
  const int always = node_map.visits();
  for (const Piece& rule : rules) {
    const Formula& formula = formulas[rule.formula];
    if (formula.is(Op::served)) join(alike_, stop_at(rule.formula), always);
    if (formula.is(Op::together)) {
      for (Classes* classes : {&alike_, &tied_}) join(*classes, stop_at(rule.formula, 0), stop_at(rule.formula, 1));
    }
    if (formula.is(Op::equal) && formulas[formula.args[0]].is(Op::served) && formulas[formula.args[1]].is(Op::served))
      join(alike_, stop_at(formula.args[0]), stop_at(formula.args[1]));
    if (!formula.is(Op::partition)) continue;
    const Table& table = node_map.instance().tables[node_map.instance().program->families[formula.ref].table];
    for (int node = 0; node < node_map.visits(); ++node) {
      const auto [family, index] = node_map.node(node);
      if (family == formula.ref && !table.visits[index].optional) join(alike_, node, always);
    }
  }
  return learnt;
}

bool Rewriting::share_route(int first, int second) {
  const int family = node_map.node(first).family;
  return family == node_map.node(second).family &&
         (node_map.instance().families[family].routes() == 1 || tied_.of(first) == tied_.of(second));
}

Rewriting::Needs Rewriting::needs_of(int node) {
  if (node >= node_map.visits()) return {node_map.start(node_map.route_of_end(node))};
  return wanted(node) ? Needs() : Needs{alike_.of(node)};
}

std::optional<Rewriting::Needs> Rewriting::presence(Id id) {
  const Formula& formula = formulas[id];
  const Op op = formula.op;
  const auto is_present = [&](Id arg) { return always_present(arg); };
  const auto known_if = [&](bool condition) { return condition ? presence_of_arguments(id) : std::nullopt; };
  if (formula.is(Op::constant)) return known_if(!is_absent(formula.value));
  if (op == Op::all || op == Op::any || (op == Op::sum && !infinities.of(id).of_both_signs())) return Needs();
  if (is_aggregate(op)) {
    const bool has_element = op != Op::sum && !formula.is_loop() && std::ranges::any_of(formula.args, is_present);
    return has_element ? std::optional(Needs()) : std::nullopt;
  }
  if (op == Op::column || op == Op::matrix || formulas.table_of(formula) != nullptr)
    return known_if(!ranges.of(id).maybe_absent);
  if (formula.form != Formula::Form::plain) return std::nullopt;
  if (kind_of(op) == OpKind::decision) return presence_of_decision(id);
  switch (op) {
    case Op::choose: return presence_of_choice(id);
    case Op::logical_and:
    case Op::logical_or: return known_if(std::ranges::all_of(formula.args, is_present));
    case Op::add:
    case Op::subtract: return known_if(!infinities.of(id).of_both_signs());
    case Op::divide: {
      const Range divisor = ranges.of(formula.args[1]);
      return known_if(!divisor.can_be_false() && std::isfinite(divisor.low) && std::isfinite(divisor.high));
    }
    default: return known_if(operator_of(op).absence == Absence::strict);
  }
}

std::optional<Rewriting::Needs> Rewriting::presence_of_arguments(Id id) {
  Needs needs;
  for (const Id arg : formulas[id].args) {
    const std::optional<Needs> own = presence(arg);
    if (!own) return std::nullopt;
    needs.insert(needs.end(), own->begin(), own->end());
  }
  std::ranges::sort(needs);
  needs.erase(std::unique(needs.begin(), needs.end()), needs.end());
  return needs;
}

std::optional<Rewriting::Needs> Rewriting::presence_of_decision(Id id) {
  const Formula& decision = formulas[id];
  const Op op = decision.op;
  if (op == Op::served || op == Op::used || op == Op::together) return presence_of_arguments(id);
  if (op == Op::before || op == Op::quantity) return std::nullopt;
  const Formula& argument = formulas[decision.args[0]];
  int family = family_of(decision);
  if (op == Op::variable) {
    const std::vector<int>& families = node_map.families_of(decision.ref);
    if (families.empty() && argument.is(Op::constant)) return Needs();
    if (families.size() != 1) return std::nullopt;
    family = families.front();
  }
  const bool of_neighbour = op == Op::next || op == Op::previous;
  if (argument.is(Op::bound) && !of_neighbour && node_map.instance().families.size() == 1) return Needs();
  const int node = argument.is(Op::constant) ? node_map.node_of(family, static_cast<int>(argument.value)) : none;
  if (node == none || (of_neighbour && node >= node_map.visits())) return std::nullopt;
  return needs_of(node);
}

std::optional<Rewriting::Needs> Rewriting::presence_of_choice(Id id) {
  const std::vector<Id>& args = formulas[id].args;
  const std::optional<Needs> chosen = presence(args[1]);
  if (!chosen || !always_present(args[2])) return std::nullopt;
  if (chosen->empty()) return presence(args[0]);
  if (!is_guard(args[0])) return std::nullopt;
  const int node = formulas[args[0]].op == Op::used ? node_map.start(route_at(args[0])) : stop_at(args[0]);
  return *chosen == needs_of(node) ? std::optional(Needs()) : std::nullopt;
}

bool Rewriting::is_guard(Id id) const {
  return formulas[id].is(Op::used) ? route_at(id) != none : formulas[id].is(Op::served) && stop_at(id) != none;
}

Id Rewriting::if_false(Id guard, Id id) {
  if (formulas[guard].op == Op::used) return if_unused(formulas, node_map, id, route_at(guard));
  const int stop = stop_at(guard);
  return if_unserved(formulas, node_map, id,
                     [&](int node) { return node < node_map.visits() && served_alike(node, stop); });
}

int Rewriting::stop_at(Id decision, int arg) const {
  const int node = node_read_by(formulas, node_map, formulas[decision], arg);
  return node < node_map.visits() ? node : none;
}

int Rewriting::route_of_end_at(Id decision) const {
  const int node = node_read_by(formulas, node_map, formulas[decision], 0);
  return node >= node_map.visits() ? node_map.route_of_end(node) : none;
}

int Rewriting::route_at(Id id) const { return route_read_by(formulas, node_map, formulas[id]); }

Id Rewriting::used(int route) {
  const auto [family, index] = node_map.route(route);
  return formulas.make(Op::used, {formulas.constant(index)}, family);
}

Id Rewriting::loop(Op op, Formula::Form form, int route, Id body) {
  if (is_neutral(formulas, op, body)) return formulas.constant(empty_aggregate(op));
  const auto [family, index] = node_map.route(route);
  return formulas.make(op, {formulas.constant(index), body}, family, 0, form);
}

Id Rewriting::negation(Id condition) {
  const Formula formula = formulas[condition];
  switch (formula.op) {
    case Op::logical_not: return formula.args[0];
    case Op::equal: return formulas.make(Op::not_equal, formula.args, formula.ref);
    case Op::not_equal: return formulas.make(Op::equal, formula.args, formula.ref);
    case Op::less: return formulas.make(Op::less_equal, {formula.args[1], formula.args[0]}, formula.ref);
    case Op::less_equal: return formulas.make(Op::less, {formula.args[1], formula.args[0]}, formula.ref);
    default: return formulas.make(Op::logical_not, {condition});
  }
}

Id Rewriting::formula_of(const LinearForm& form) {
  std::optional<Id> total;
  const auto add = [&](Id part) { total = total ? formulas.make(Op::add, {*total, part}) : part; };
  for (const auto [formula, weight] : form.parts)
    add(weight == 1 ? formula : formulas.make(Op::multiply, {formulas.constant(weight), formula}));
  if (form.constant != 0 || !total) add(formulas.constant(form.constant));
  return *total;
}

Id Rewriting::comparison(Op op, const LinearForm& form) {
  LinearForm left;
  LinearForm right{{}, -form.constant};
  for (const auto [formula, weight] : form.parts)
    (weight < 0 ? right : left).parts.push_back({formula, std::abs(weight)});
  if (!right.parts.empty()) left.constant = -std::exchange(right.constant, 0);
  return formulas.make(op, {formula_of(left), formula_of(right)}, static_cast<int>(Kind::real));
}

LinearForm Rewriting::linear(Id id, double weight) const {
  LinearForm form;
  form.add(formulas, id, weight);
  return form;
}

}  // namespace seqcp::compiler
