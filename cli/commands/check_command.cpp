#include <fmt/format.h>

#include <algorithm>
#include <ostream>

#include "cli/commands/commands.hpp"
#include "cli/commands/inputs.hpp"
#include "cli/commands/run.hpp"
#include "cli/export/result_json.hpp"
#include "cli/print/print_evaluation.hpp"

namespace seqcp::cli {
namespace {

using Verdict = PlanCheck::Verdict;

bool gains_values(const Plan& given, const Plan& completed) {
  const auto same = [](double a, double b) { return is_absent(a) == is_absent(b); };
  return !std::ranges::equal(given.values, completed.values,
                             [&](const auto& a, const auto& b) { return std::ranges::equal(a, b, same); });
}

void print_check(const Instance& instance, const PlanCheck& check, std::ostream& out) {
  if (check.verdict == Verdict::undecided) {
    out << "The plan is undecided: a short search found no feasible choice for its missing values, but did not\n"
           "prove that there is none. No rule is known to be broken. Add those values to the plan to get a verdict.\n";
    return;
  }
  print_violations(check.blamed, out);
  if (check.blamed.size() < check.evaluation.violations.size())
    out << "Other rules may be broken too: some of the plan's missing values could not be filled in.\n\n";
  print_outputs(instance, check.evaluation, out);
  print_terms(check.evaluation, out);
  out << (check.verdict == Verdict::holds
              ? "The plan holds.\n"
              : fmt::format("The plan does not hold: {}.\n", count_of(check.blamed.size(), "violation")));
}

}  // namespace

int check_command(const Arguments& arguments, std::ostream& out, std::ostream& err) {
  const Inputs inputs = load_inputs(arguments, err);
  const Instance& instance = inputs.instance;
  Plan plan;
  try {
    plan = load_plan_to_check(inputs, arguments, err);
  } catch (const BrokenPlan& fault) {
    const PlanCheck check{Verdict::broken, {}, {}, {{"", "", {}, 1, fault.what()}}};
    out << (arguments.json ? check_json(check) : fmt::format("{}\nThe plan does not hold.\n", fault.what()));
    return exit_no_plan;
  }
  const PlanCheck check = check_plan(instance, plan);
  if (check.verdict != Verdict::undecided && gains_values(plan, check.plan))
    err << "Some values are missing from the plan; a short search fills them in.\n";
  if (check.verdict == Verdict::holds) warn_of_absent_terms(instance, check.evaluation, err);
  if (arguments.json) {
    out << check_json(check);
  } else {
    print_check(instance, check, out);
  }
  return check.verdict == Verdict::holds ? exit_success : exit_no_plan;
}

}  // namespace seqcp::cli
