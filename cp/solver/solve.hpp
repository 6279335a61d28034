#pragma once

#include <chrono>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <stop_token>
#include <string>
#include <vector>

#include "cp/evaluator/evaluation.hpp"
#include "cp/model/instance.hpp"

namespace seqcp {

class CustomRule;

enum class Status : std::uint8_t { optimal, feasible, infeasible, unknown };

struct PriorityValue {
  int priority = 0;
  double value = 0;
  bool maximize = false;  // all its terms are maximised, and `value` is their sum

  bool operator==(const PriorityValue&) const = default;
};

/// The objective's value at each priority, highest first.
std::vector<PriorityValue> priority_values(const Evaluation& evaluation);

struct Progress {
  double seconds = 0;
  std::int64_t moves = 0;
  double objective = absent;  // of the best plan; absent while every plan breaks a rule in other ways than by omission
  int unserved = 0;           // visits that the rules ask for and the plan leaves out
  bool improved = false;      // since the last call
  int left_out = 0;           // stops that the plan leaves out and no rule asks for
  /// The value of each priority, highest first. The last one is `objective`. Empty while that is absent.
  std::vector<PriorityValue> priorities = {};
};

struct SolveOptions {
  /// With neither limit the search stops after 10 s, unless it is `exact`.
  std::optional<double> time_limit;
  std::optional<std::int64_t> moves;
  /// When the time limit began to run.
  std::chrono::steady_clock::time_point started = std::chrono::steady_clock::now();
  std::uint64_t seed = 1;
  /// Each runs a local search, and they share out `moves`. With more than one, runs differ.
  int threads = 1;
  /// Search until the answer is proved.
  bool exact = false;
  /// Measure each rule's share of the time.
  bool stats = false;
  /// Called on the thread that called `solve`, soon after a better plan is found and otherwise about once a second.
  std::function<void(const Progress&)> on_progress;
  /// A request to stop, from any thread, ends the search as the time limit would.
  std::stop_token stop;
  std::vector<std::shared_ptr<const CustomRule>> custom_rules;
};

/// Why a plan leaves some visits out.
struct Omission {
  struct Reason {
    std::string route;  // "route[2]"
    std::string rule;   // empty if no rule keeps them out
    std::string detail;
  };
  int family = 0;
  std::vector<int> visits;  // tied by `together`
  std::vector<Reason> reasons;
};

struct Statistics {
  struct Rule {
    std::string name;         // of a rule, an objective term or a quantity
    std::string level;        // "route", "decoder", "gecode" or "formula"
    double share = 0;         // of the search time, from 0 to 1; measured only with `stats`
    std::string advice = {};  // if the share is large: what makes it slow, and what to try
  };
  double seconds = 0;
  double search_seconds = 0;
  std::int64_t moves = 0;
  std::int64_t relaxed_visits = 0;
  std::int64_t reinserted_visits = 0;
  std::int64_t nodes = 0;  // of exact search
  std::vector<Rule> rules;
};

struct Result {
  Status status = Status::unknown;
  /// A plan that holds if the status is `optimal` or `feasible`. Otherwise the best partial plan, if there is one.
  std::optional<Plan> plan;
  Evaluation evaluation;  // of `plan`
  std::vector<Omission> omissions;
  /// If `infeasible`: rules that cannot hold together. None can be spared if `conflict_is_minimal`.
  std::vector<std::string> conflict;
  bool conflict_is_minimal = false;
  Statistics statistics;

  bool solved() const { return status == Status::optimal || status == Status::feasible; }
};

/// Starts from `instance.initial` if there is one. Several threads may solve at once, also the same instance.
Result solve(const Instance& instance, const SolveOptions& options = {});

/// Gives the plan's open variables the best values that a short search finds, keeping its routes and the values that it
/// has. If it finds none that hold, it chooses ones that break little. Only `check_plan` says whether others might
/// hold.
Plan complete(const Instance& instance, const Plan& plan);

struct PlanCheck {
  /// `undecided`: the search for the open values ended without values that hold, and without a proof that none do.
  enum class Verdict : std::uint8_t { holds, broken, undecided };
  Verdict verdict = Verdict::undecided;
  Plan plan;              // as `complete` gives it
  Evaluation evaluation;  // of `plan`, whose values may be at fault
  /// Empty unless `broken`: the violations, without those that a longer search might have avoided.
  std::vector<Violation> blamed;
};

/// Completes the plan and judges it. The search has a limit on work and none on time.
PlanCheck check_plan(const Instance& instance, const Plan& plan);

}  // namespace seqcp
