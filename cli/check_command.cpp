#include <fmt/format.h>

#include <ostream>

#include "cli/commands.hpp"
#include "cli/inputs.hpp"
#include "cli/print_evaluation.hpp"
#include "cli/run.hpp"
#include "cli/schedule.hpp"

namespace seqcp::cli {
namespace {

/// Whether each visit is a stop and comes once. Other routes have no schedule; the evaluator says what is wrong.
bool routes_are_sequences(const Instance& instance, const Plan& plan) {
  for (std::size_t family = 0; family < plan.routes.size(); ++family) {
    const Table& table = instance.tables[instance.program->families[family].table];
    std::vector<bool> seen(table.visits.size());
    for (const std::vector<int>& route : plan.routes[family]) {
      for (const int visit : route) {
        if (!table.visits[visit].stop || seen[visit]) return false;
        seen[visit] = true;
      }
    }
  }
  return true;
}

bool has_open_values(const Instance& instance, const Plan& plan) {
  const Program& program = *instance.program;
  for (std::size_t variable = 0; variable < program.variables.size(); ++variable) {
    if (program.variables[variable].per_visit) continue;
    for (const double value : plan.values[variable]) {
      if (is_absent(value)) return true;
    }
  }
  for (int family = 0; family < std::ssize(program.families); ++family) {
    const std::vector<int> variables = visit_variables(program, family);
    for (int route = 0; route < instance.families[family].routes(); ++route) {
      for (const int visit : served_visits(instance, plan, family, route)) {
        for (const int variable : variables) {
          if (is_absent(plan.values[variable][visit])) return true;
        }
      }
    }
  }
  return false;
}

}  // namespace

int check_command(const Arguments& arguments, std::ostream& out, std::ostream& err) {
  const Inputs inputs = load_inputs(arguments, err);
  const Instance& instance = inputs.instance;
  Plan plan;
  try {
    plan = load_plan_to_check(inputs, arguments, err);
  } catch (const BrokenPlan& fault) {
    out << fault.what() << "\nThe plan does not hold.\n";
    return exit_no_plan;
  }
  if (routes_are_sequences(instance, plan) && has_open_values(instance, plan)) {
    err << "The plan leaves values open; they get the best ones that its routes allow.\n";
    plan = complete(instance, plan);
  }

  const Evaluation evaluation = evaluate(instance, plan);
  if (evaluation.holds()) warn_of_absent_terms(instance, evaluation, err);
  print_violations(evaluation.violations, out);
  print_outputs(instance, evaluation, out);
  print_terms(evaluation, out);
  if (evaluation.holds()) {
    out << "The plan holds.\n";
    return exit_success;
  }
  out << fmt::format("The plan does not hold: {}.\n", count_of(evaluation.violations.size(), "violation"));
  return exit_no_plan;
}

}  // namespace seqcp::cli
