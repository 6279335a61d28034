#pragma once

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "cp/model/instance.hpp"

namespace seqcp {

struct Term;

struct Violation {
  std::string rule;  // a rule's name, or a variable's where its bounds are broken
  std::string row;   // "r = 7", in the user's ids; empty for a rule without an index
  Location where;
  double amount = 0;      // by how much; 1 for a condition that has no measure
  std::string detail;     // the numbers: "112.40 <= 90 does not hold"
  bool unserved = false;  // the rule only asks that a visit be served
};

struct TermValue {
  std::string name;
  double value = 0;
  int priority = 0;
  bool maximize = false;
  bool present = true;  // otherwise it is absent in the plan, and counts as 0
};

struct OutputValue {
  std::string name;
  std::string row;  // the indices' ids, joined by commas
  Type type;
  double value = 0;
};

/// What a plan is worth and which rules it breaks.
struct Evaluation {
  std::vector<Violation> violations;
  std::vector<TermValue> terms;
  /// For each priority, highest first: the minimised terms less the maximised ones. Lower is better.
  std::vector<double> costs;
  /// The lowest priority's cost, with its sign turned if all of its terms are maximised.
  double objective = 0;
  std::vector<OutputValue> outputs;
  std::vector<std::vector<double>> loads;       // by load, then visit
  std::vector<std::vector<double>> quantities;  // by quantity, then visit

  bool holds() const { return violations.empty(); }
};

/// Reads every rule on a finished plan, in plain loops that share nothing with the propagators.
Evaluation evaluate(const Instance& instance, const Plan& plan);
/// The same without the outputs, which no search needs.
Evaluation evaluate_rules(const Instance& instance, const Plan& plan);

/// Reads single terms on one plan. Keeps references to both arguments. Positions, loads and quantities are worked out
/// once, on construction.
class PlanReader {
 public:
  PlanReader(const Instance& instance, const Plan& plan);
  PlanReader(const PlanReader&) = delete;
  PlanReader& operator=(const PlanReader&) = delete;
  ~PlanReader();

  /// `slots` has a value for each name that is bound outside the term, and `Program::slot_count` entries.
  double value(const Term& term, std::span<const double> slots);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace seqcp
