#include "cp/solver/complete/problem.hpp"

#include <algorithm>

#include "cp/model/operators.hpp"
#include "cp/solver/complete/translator.hpp"
#include "propagators/core/tuning.hpp"

namespace seqcp::solver::completion {

namespace {

using Rank = Condition::Rank;

/// A wide range's high bound becomes a condition, so that it can take the blame.
void add_open_cells(const Instance& instance, const Plan& plan, Problem& problem) {
  const evaluator::PlanView view(instance, plan);
  Graph& graph = problem.graph;
  for (int variable = 0; variable < std::ssize(plan.values); ++variable) {
    const VariableDeclaration& declaration = instance.program->variables[variable];
    const bool integral = declaration.type.kind != Kind::real;
    std::vector<Id>& nodes = problem.cells.emplace_back(plan.values[variable].size(), -1);
    for (int cell = 0; cell < std::ssize(nodes); ++cell) {
      if (!is_absent(plan.values[variable][cell])) continue;
      if (declaration.per_visit && !view.served_in_table(declaration.indices[0].ref, cell)) continue;
      Interval range{instance.variables[variable].low[cell], instance.variables[variable].high[cell]};
      if (integral) range = {std::ceil(range.low - tolerance), std::floor(range.high + tolerance)};
      const bool wide =
          range.low > -unbounded && (!integral || range.high - range.low > tuning::completion::widest_choice);
      nodes[cell] = graph.variable({range.low, wide ? unbounded : std::max(range.low, range.high)}, integral);
      if (wide && range.high < unbounded)
        problem.conditions.push_back(
            {graph.at_most(nodes[cell], graph.constant(range.high)), Rank::high_bound, -1, "", variable});
    }
  }
}

/// Splits a rule where the evaluator does, so that both name the same rows.
class RuleSplitter {
 public:
  RuleSplitter(Translator& translator, Problem& problem, int rule)
      : translator_(translator), problem_(problem), graph_(problem.graph), rule_(rule) {}

  void add_each(std::span<const Generator> generators, const Term& condition, Id guard) {
    scopes_.push_back(generators);
    translator_.for_each(generators, guard, [&](Id passes) { add(condition, passes); });
    scopes_.pop_back();
  }

 private:
  void add(const Term& condition, Id guard) {
    if (graph_.is(guard, 0)) return;
    const std::vector<Term>& args = condition.args;
    if (condition.op == Op::logical_and) {
      for (const Term& part : args) add(part, guard);
    } else if (condition.op == Op::all) {
      add_each(condition.generators, args[0], guard);
    } else if (condition.op == Op::choose) {
      const Translator::Value test = translator_.translate(args[0]);
      add(args[1], graph_.all({guard, translator_.is_true(test)}));
      add(args[2], graph_.all({guard, translator_.is_false(test)}));
    } else if (condition.op == Op::logical_or && args.size() == 2 && args[0].decided != args[1].decided) {
      const int data = args[0].decided ? 1 : 0;
      if (graph_.is(translator_.is_false(translator_.translate(args[data])), 1)) add(args[1 - data], guard);
    } else if (is_constraint(condition.op) && translator_.reads_open_cell(condition)) {
      for (const Id part : translator_.spell_out(condition)) require(part, guard);
    } else {
      require(graph_.negation(translator_.is_false(translator_.translate(condition))), guard);
    }
  }

  void require(Id condition, Id guard) {
    const Id node = graph_.any({graph_.negation(guard), condition});
    if (graph_.is(node, 1)) return;
    std::string row;
    bool along_legs = false;
    for (const std::span<const Generator> scope : scopes_) {
      const std::string part = translator_.interpreter().named_binding(scope);
      row += row.empty() || part.empty() ? part : ", " + part;
      along_legs = along_legs || std::ranges::count(scope, Generator::Over::legs, &Generator::over) > 0;
    }
    const Rank rank = along_legs || is_low_bound(node) ? Rank::travel_or_low_bound : Rank::other;
    problem_.conditions.push_back({node, rank, rule_, std::move(row)});
  }

  bool is_low_bound(Id condition) const {
    if (graph_[condition].kind != Node::Kind::nonpositive) return false;
    const Node& side = graph_[graph_[condition].args[0]];
    return side.weights.size() == 1 && side.weights[0] < 0 && graph_[side.args[0]].kind == Node::Kind::variable;
  }

  Translator& translator_;
  Problem& problem_;
  Graph& graph_;
  int rule_;
  std::vector<std::span<const Generator>> scopes_;
};

/// A branch that the evaluator never takes may hold an error, such as an id that no row has.
bool can_translate(const std::function<void()>& translate) {
  try {
    translate();
    return true;
  } catch (const Untranslatable&) {
    return false;
  } catch (const Error&) {
    return false;
  }
}

}  // namespace

Problem problem_of(const Instance& instance, const Plan& plan, const std::function<void()>& poll) {
  const Program& program = *instance.program;
  Problem problem;
  Graph& graph = problem.graph;
  add_open_cells(instance, plan, problem);
  Translator translator(instance, plan, graph, problem.cells, poll);
  for (int index = 0; index < std::ssize(program.rules); ++index) {
    const RuleDeclaration& rule = program.rules[index];
    problem.open_rules.push_back(translator.reads_open_cell(rule.condition) ||
                                 translator.reads_open_cell(rule.indices));
    if (!problem.open_rules.back()) continue;
    const auto add = [&] {
      RuleSplitter(translator, problem, index).add_each(rule.indices, rule.condition, graph.constant(1));
    };
    problem.complete = can_translate(add) && problem.complete;
  }
  std::ranges::stable_sort(problem.conditions, {}, &Condition::rank);

  for (const ObjectiveDeclaration& term : program.objectives) {
    if (!translator.reads_open_cell(term.value)) continue;
    Translator::Value cost{};
    const bool is_settled = can_translate([&] { cost = translator.translate(term.value); }) &&
                            graph.is_constant(cost.number) && graph.is_constant(cost.present);
    problem.has_open_costs = problem.has_open_costs || !is_settled;
  }
  return problem;
}

}  // namespace seqcp::solver::completion
