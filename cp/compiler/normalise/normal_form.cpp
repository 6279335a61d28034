#include "cp/compiler/normalise/normal_form.hpp"

#include <algorithm>
#include <set>

#include "cp/compiler/normalise/lifting.hpp"
#include "cp/compiler/normalise/outer_legs.hpp"
#include "cp/compiler/normalise/rule_rewrites.hpp"
#include "cp/compiler/normalise/spreading.hpp"
#include "cp/compiler/normalise/value_rewrites.hpp"
#include "cp/formula/support.hpp"
#include "propagators/core/tuning.hpp"

namespace seqcp::compiler {

namespace {

/// The pieces of a rule follow one another.
void rewrite_each_rule(std::vector<Piece>& rules, const std::function<std::vector<Id>(std::vector<Id>)>& rewrite) {
  std::vector<Piece> rewritten;
  for (auto next = rules.begin(); next != rules.end();) {
    const int label = next->label;
    std::vector<Id> pieces;
    for (; next != rules.end() && next->label == label; ++next) pieces.push_back(next->formula);
    for (const Id piece : rewrite(std::move(pieces))) rewritten.push_back({piece, label});
  }
  rules = std::move(rewritten);
}

void normalise_rules(Rewriting& rewriting, ValueRewrites& values, std::vector<Piece>& rules) {
  rewriting.learn(rules);
  rewrite_each_rule(rules, [&](const std::vector<Id>& pieces) { return rewrite_logic(rewriting, pieces); });
  for (Piece& rule : rules) rule.formula = values.simplify(rule.formula);
  for (int round = 0; round < tuning::compile::rewrite_rounds; ++round) {
    rewrite_each_rule(rules, [&](const std::vector<Id>& pieces) { return rewrite_rule(rewriting, pieces); });
    if (!rewriting.learn(rules)) break;
  }
  // A position has a tighter range at a given stop than in a loop.
  std::erase_if(rules, [&](const Piece& rule) {
    const Formula& formula = rewriting.formulas[rule.formula];
    const auto is_position = [&](Id side) { return rewriting.formulas[side].is(Op::position); };
    return is_comparison(formula.op) && std::ranges::any_of(formula.args, is_position) &&
           rewriting.ranges.is_tautology(rule.formula);
  });
  rewrite_each_rule(rules, [&](const std::vector<Id>& pieces) {
    std::vector<Id> lifted =
        lift_to_routes(rewriting.formulas, rewriting.node_map, rewriting.options, Op::all, pieces, false);
    if (lifted == pieces) return lifted;
    for (Id& piece : lifted) piece = values.simplify(piece);
    return rewrite_rule(rewriting, lifted);
  });
}

/// Opens the sums of a cost. Other parts stay together, so that the recognisers can pair times into durations.
void add_cost_parts(Rewriting& rewriting, ValueRewrites& values, Piece cost, std::vector<Piece>& parts) {
  const Formulas& formulas = rewriting.formulas;
  if (cost.weight == 0) return;
  cost.formula = values.without_idle_guard(Op::sum, cost.formula);
  if (formulas[cost.formula].is(Op::sum)) {
    for (const Id element : std::vector<Id>(formulas[cost.formula].args))
      add_cost_parts(rewriting, values, cost.part(element, cost.weight), parts);
    return;
  }
  LinearForm form = rewriting.linear(cost.formula);
  const auto opens = [&](const LinearForm::Part& part) {
    return part.formula != cost.formula &&
           (formulas[part.formula].op == Op::sum || formulas[part.formula].is(Op::choose));
  };
  const auto is_present = [&](const LinearForm::Part& part) { return rewriting.always_present(part.formula); };
  const bool is_multiple = form.parts.size() == 1 && form.constant == 0;
  if (!form.sane() || std::ranges::none_of(form.parts, opens) ||
      !(is_multiple || std::ranges::all_of(form.parts, is_present)))
    return parts.push_back(cost);
  LinearForm rest{{}, form.constant};
  for (const LinearForm::Part& part : form.parts) {
    if (opens(part)) {
      add_cost_parts(rewriting, values, cost.part(part.formula, cost.weight * part.weight), parts);
    } else {
      rest.parts.push_back(part);
    }
  }
  if (!rest.parts.empty() || rest.constant != 0) parts.push_back(cost.part(rewriting.formula_of(rest), cost.weight));
}

/// The variables that schedules will hold: real ones, and those that a rule carries along legs.
std::set<int> find_times(const Rewriting& rewriting, const std::vector<Piece>& rules) {
  const Formulas& formulas = rewriting.formulas;
  const std::vector<VariableDeclaration>& variables = formulas.instance().program->variables;
  std::set<int> times;
  for (int variable = 0; variable < std::ssize(variables); ++variable) {
    if (variables[variable].type.kind == Kind::real) times.insert(variable);
  }
  for (const Piece& rule : rules) {
    const Formula& loop = formulas[rule.formula];
    if (loop.form != Formula::Form::over_legs || !formulas[loop.args[1]].is(Op::less_equal) ||
        formulas[loop.args[1]].free_slots != 3)
      continue;
    for (const auto [part, weight] : difference_of(formulas, formulas[loop.args[1]]).parts) {
      const Formula& time = formulas[part];
      if (weight < 0 && time.is(Op::variable) && formulas.is_slot(time.args[0], 1) &&
          variables[time.ref].type.kind != Kind::boolean)
        times.insert(time.ref);
    }
  }
  return times;
}

void spread_times(Rewriting& rewriting, const std::set<int>& times, Op aggregate, std::vector<Piece>& pieces) {
  const Formulas& formulas = rewriting.formulas;
  const auto reads_only_times = [&](Id body) {
    bool suits = formulas[body].decided;
    for_each_part(formulas, body, [&](Id part) {
      const Formula& formula = formulas[part];
      const bool is_time = formula.is(Op::variable) && times.contains(formula.ref) &&
                           (formulas[formula.args[0]].is(Op::bound) || formulas.is_constant(formula.args[0]));
      suits = suits && !is_route_loop(formula) && (is_time || !reads_plan(formula));
    });
    return suits;
  };
  std::vector<Piece> spread;
  spread_to_visits(rewriting, aggregate, pieces, reads_only_times,
                   [&](const Piece& loop, const std::vector<Id>& of_visits) {
                     for (const Id own : aggregate == Op::all ? rewrite_rule(rewriting, of_visits) : of_visits)
                       spread.push_back(loop.part(own, loop.weight));
                     return true;
                   });
  pieces.insert(pieces.end(), spread.begin(), spread.end());
}

}  // namespace

void normalise(Rewriting& rewriting, std::vector<Piece>& rules, std::vector<Piece>& costs) {
  ValueRewrites values(rewriting);
  for (std::vector<QuantityFormulas>& by_route : rewriting.blueprint.quantities) {
    for (QuantityFormulas& quantity : by_route)
      quantity.step = quantity.step < 0 ? -1 : values.simplify_in_loop(quantity.step);
  }
  normalise_rules(rewriting, values, rules);
  // A term in which infinities may cancel is absent as a whole, so it is not taken apart.
  std::vector<Piece> parts;
  std::vector<Piece> whole;
  for (Piece term : costs) {
    if (rewriting.infinities.of(term.formula).of_both_signs()) {
      whole.push_back(term);
      continue;
    }
    term.formula = values.simplify(term.formula);
    add_cost_parts(rewriting, values, term, parts);
  }
  join_outer_legs(rewriting, rules, parts, whole);
  const std::set<int> times = find_times(rewriting, rules);
  spread_times(rewriting, times, Op::all, rules);
  spread_times(rewriting, times, Op::sum, parts);
  costs = std::move(parts);
  costs.insert(costs.end(), whole.begin(), whole.end());
}

}  // namespace seqcp::compiler
