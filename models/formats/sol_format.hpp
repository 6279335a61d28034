#pragma once

#include <functional>
#include <string>
#include <vector>

#include "cp/data/plans/plan_json.hpp"
#include "cp/evaluator/evaluation.hpp"

namespace seqcp {

/// What a .sol file holds. Each `BenchmarkFormat` names the form that its field uses.
struct SolFormat {
  /// Throws unless the form suits the model.
  std::function<void(const Instance& instance)> require_fit;
  /// Only for a feasible plan.
  std::function<std::string(const Instance& instance, const Plan& plan, const Evaluation& evaluation)> write;
  std::function<Plan(const Instance& instance, const Source& source, PlanUse use, std::vector<std::string>* warnings)>
      read;
  /// Of a form that is itself JSON: whether a file is of this form, whatever its name.
  bool (*recognises)(const Source& source) = nullptr;
};

/// CVRPLIB's, which also goes with plain tables.
extern const SolFormat route_sol;
/// The stacker crane's: a line `from to request` for each leg.
extern const SolFormat leg_sol;

/// A well-formed file whose plan is infeasible in a way that a `Plan` cannot represent, such as legs that do not
/// connect. `check` reports it as a verdict, not as bad input.
class BrokenPlan : public Error {
 public:
  using Error::Error;
};

/// Reports a part of a plan that does not fit the data. A plan to check must fit; one to start from loses that part.
template <class Fault = Error>
void report_misfit(const Location& where, const std::string& cause, PlanUse use, std::vector<std::string>* warnings) {
  if (use == PlanUse::check) throw Fault(where, cause);
  if (warnings != nullptr) warnings->push_back(to_string(where) + ": " + cause + "; it is left out");
}

/// The line `Cost 524.61`: the term or output `distance`, or else the objective.
std::string cost_line(const Evaluation& evaluation);

}  // namespace seqcp
