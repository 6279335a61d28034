#pragma once

#include <functional>
#include <string>
#include <vector>

#include "cp/model/instance.hpp"
#include "cp/solver/complete/graph.hpp"

namespace seqcp::solver::completion {

/// A part of a rule, or the high bound of a cell.
struct Condition {
  /// If conditions conflict, the later ranks take the blame: a vehicle arrives late rather than driving too fast.
  enum class Rank : std::uint8_t { travel_or_low_bound, high_bound, other };
  Id node = 0;
  Rank rank = Rank::other;
  int rule = -1;      // -1 for a bound
  std::string row;    // as the evaluator names it
  int variable = -1;  // of a bound
};

/// What remains of a model's rules once a plan's routes and values are filled in.
struct Problem {
  Graph graph;
  std::vector<std::vector<Id>> cells;  // by variable, then cell: its node if it is open, or -1
  std::vector<Condition> conditions;   // by rank
  std::vector<bool> open_rules;        // by rule: whether it reads an open cell
  bool complete = true;                // no rule is left out
  bool has_open_costs = false;         // an objective term depends on an open cell
};

/// `poll` is called now and then, and may throw.
Problem problem_of(const Instance& instance, const Plan& plan, const std::function<void()>& poll);

}  // namespace seqcp::solver::completion
