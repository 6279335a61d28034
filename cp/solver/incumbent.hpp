#pragma once

#include <optional>

#include <cmath>
#include "cp/compiler/options.hpp"
#include "cp/evaluator/evaluation.hpp"

namespace seqcp::solver {

/// How far rounding may move a cost of this size, which is a sum of many parts.
inline double rounding_of(double cost) { return 1e-15 * std::abs(cost); }

/// A plan with its evaluation.
struct EvaluatedPlan {
  Plan plan;
  Evaluation evaluation;
  int unserved = 0;  // visits that a rule asks for
  int broken = 0;    // other violations

  bool holds() const { return unserved == 0 && broken == 0; }
  bool better_than(const EvaluatedPlan& other) const;
};

/// Keeps the best plan of all searches. Every plan passes the evaluator here before it counts.
class Incumbent {
 public:
  /// Only the waivers and the custom rules of `options` are used.
  Incumbent(const Instance& instance, compiler::Options options) : instance_(instance), options_(std::move(options)) {}

  EvaluatedPlan evaluate(Plan plan) const;
  /// Keeps the plan if it is better than the best, and returns whether it did.
  bool offer(EvaluatedPlan evaluated);

  /// As `offer`, but it also keeps a plan that is equally good.
  bool prefer(EvaluatedPlan evaluated);
  /// Keeps the plan even if it is worse.
  void replace(EvaluatedPlan evaluated) { best_ = std::move(evaluated); }

  const std::optional<EvaluatedPlan>& best() const { return best_; }
  bool has_plan() const { return best_ && best_->holds(); }
  const Instance& instance() const { return instance_; }
  const compiler::Options& options() const { return options_; }

 private:
  bool waived(const Violation& violation) const;

  const Instance& instance_;
  compiler::Options options_;
  std::optional<EvaluatedPlan> best_;
};

}  // namespace seqcp::solver
