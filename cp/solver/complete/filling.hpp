#pragma once

#include <set>

#include "cp/evaluator/evaluation.hpp"
#include "cp/model/program.hpp"
#include "cp/solver/complete/decomposition.hpp"

namespace seqcp::solver::completion {

/// Values for the cells that a plan leaves open. They keep the rules if they can, and ignore the costs.
class Filling {
 public:
  /// `steps` is as for `solve_by_groups`. `poll` is called while the rules are read, and may throw.
  Filling(const Instance& instance, Plan plan, std::int64_t steps, const Budget& budget,
          const std::function<void()>& poll);

  /// The plan with a value in each open cell.
  Plan plan() const { return filled(false); }
  /// The plan with only those values that no broken or undecided rule can depend on.
  Plan settled_plan() const { return problem_.complete ? filled(true) : given_; }
  /// Whether a violation in `plan()` is proved unavoidable, and is not due to a search that ended too soon.
  bool is_proved(const Violation& violation) const;

  bool has_every_rule() const { return problem_.complete; }
  bool has_open_costs() const { return problem_.has_open_costs; }
  /// The number of operations in the rules and terms that read open cells.
  int size() const { return problem_.graph.size(); }

 private:
  Plan filled(bool only_settled) const;

  const Program& program_;
  Plan given_;
  Problem problem_;
  Solution solution_;
  std::set<std::pair<int, std::string>> blamed_rows_;  // of rules
  std::set<std::string> unsure_variables_;             // a value may pass a bound that it could have kept
};

}  // namespace seqcp::solver::completion
