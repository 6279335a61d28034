#include "cp/evaluator/evaluation.hpp"

#include <functional>
#include <map>

#include "cp/evaluator/checks.hpp"

namespace seqcp {
namespace {

using evaluator::Interpreter;

void add_costs(Interpreter& interpreter, Evaluation& evaluation) {
  struct Level {
    double cost = 0;
    double lost = 0;  // to rounding, which matters where huge terms cancel
    bool all_maximized = true;

    void add(double part) {
      const double sum = cost + part;
      lost += std::abs(cost) > std::abs(part) ? (cost - sum) + part : (part - sum) + cost;
      cost = sum;
    }
  };
  const Instance& instance = interpreter.instance();
  std::map<int, Level, std::greater<>> levels;
  for (std::size_t i = 0; i < instance.priorities.size(); ++i) {
    const ObjectiveDeclaration& term = instance.program->objectives[i];
    double value = interpreter.value(term.value);
    const bool present = !is_absent(value);
    if (!present) value = 0;
    evaluation.terms.push_back({term.name, value, instance.priorities[i], term.maximize, present});
    Level& level = levels[instance.priorities[i]];
    level.add(term.maximize ? -value : value);
    level.all_maximized = level.all_maximized && term.maximize;
  }
  for (auto& [priority, level] : levels) {
    if (std::abs(level.lost) > tolerance / 10) level.cost += level.lost;
    evaluation.costs.push_back(level.cost);
    evaluation.objective = level.all_maximized ? 0 - level.cost : level.cost;  // `0 -` avoids a negative zero
  }
}

void add_outputs(Interpreter& interpreter, Evaluation& evaluation) {
  for (const OutputDeclaration& output : interpreter.instance().program->outputs) {
    interpreter.for_each(output.indices, [&] {
      evaluation.outputs.push_back(
          {output.name, interpreter.binding(output.indices), output.value.type, interpreter.value(output.value)});
    });
  }
}

Evaluation read_rules(Interpreter& interpreter) {
  Evaluation evaluation;
  evaluator::check_form(interpreter.instance(), interpreter.view(), evaluation.violations);
  evaluator::check_rules(interpreter, evaluation.violations);
  add_costs(interpreter, evaluation);
  evaluation.loads = interpreter.view().loads();
  evaluation.quantities = interpreter.quantities();
  return evaluation;
}

}  // namespace

Evaluation evaluate(const Instance& instance, const Plan& plan) {
  Interpreter interpreter(instance, plan);
  Evaluation evaluation = read_rules(interpreter);
  add_outputs(interpreter, evaluation);
  return evaluation;
}

Evaluation evaluate_rules(const Instance& instance, const Plan& plan) {
  Interpreter interpreter(instance, plan);
  return read_rules(interpreter);
}

struct PlanReader::State {
  Interpreter interpreter;
};

PlanReader::PlanReader(const Instance& instance, const Plan& plan)
    : state_(std::make_unique<State>(State{Interpreter(instance, plan)})) {}

PlanReader::~PlanReader() = default;

double PlanReader::value(const Term& term, std::span<const double> slots) {
  state_->interpreter.set_slots(slots);
  return state_->interpreter.value(term);
}

}  // namespace seqcp
