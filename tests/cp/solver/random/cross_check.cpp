#include "tests/cp/solver/random/cross_check.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "cp/compiler/compilation.hpp"
#include "cp/compiler/runtime/grounding.hpp"
#include "cp/compiler/runtime/model_space.hpp"
#include "cp/data/plans/plan_json.hpp"
#include "cp/solver/exact/prover.hpp"
#include "cp/solver/solve.hpp"
#include "search/engine/neighbourhood_search.hpp"
#include "tests/cp/solver/random/brute_force.hpp"

namespace seqcp::test {

namespace {

using solver::Incumbent;
using solver::Prover;
using Costs = std::vector<double>;

constexpr int moves = 400;

struct Disagreement : std::runtime_error {
  using runtime_error::runtime_error;
};

struct Scored {
  Plan plan;
  Costs costs;
};

/// Negative if the first costs are lower, positive if they are higher.
int compare(const Costs& one, const Costs& other, double margin) {
  for (std::size_t level = 0; level < one.size(); ++level) {
    if (std::abs(one[level] - other[level]) > margin) return one[level] < other[level] ? -1 : 1;
  }
  return 0;
}

/// A real value may gain at a higher priority what is too little to show, and lose much below it.
bool is_no_worse(const Costs& one, const Costs& other) {
  return compare(one, other, 1e-3) <= 0 || compare(one, other, 1e-9) < 0;
}

bool is_finite(const Costs& costs) {
  return std::ranges::all_of(costs, [](double cost) { return std::isfinite(cost); });
}

class Checker {
 public:
  explicit Checker(const RandomCase& sample)
      : instance_(sample.instance()),
        shortcuts_{sample.all_served, sample.timed},
        integer_(std::ranges::none_of(instance_.program->variables,
                                      [](const auto& variable) { return variable.type.kind == Kind::real; })) {}

  void check(int most_plans, Comparison& result) {
    const std::optional<Scored> found = check_local_search("local search", {});
    if (!for_each_plan(instance_, shortcuts_, [&](const Plan&) { return --most_plans >= 0; })) {
      if (found && is_finite(found->costs)) check_proof_on_routes_of(*found);
      return;
    }
    if (!list_plans()) return;
    // Its values need not be integers, so it may refute a proof that brute force cannot.
    if (found) plans_.push_back(*found);
    const Scored* best = best_of([](const Plan&) { return true; });
    if (best != nullptr && !is_finite(best->costs)) return;
    result.compared = true;
    result.feasible = best != nullptr;
    result.proved = check_proof("the proof", {}, best);
    result.local_search_found_plan = found.has_value();
    result.local_search_found_optimum = found && compare(found->costs, best->costs, 1e-3) <= 0;
    check_solve(false, best);
    if (result.proved) check_solve(true, best);
    if (best == nullptr) return;
    const Scored& some = plans_[random_.below(plans_.size())];
    if (!is_finite(some.costs)) return;
    if (result.proved) check_completion(some.plan);
  }

 private:
  /// Returns false if some plan is infinitely good.
  bool list_plans() {
    return for_each_plan(instance_, shortcuts_, [&](const Plan& plan) {
      const Evaluation evaluation = evaluate(instance_, plan);
      if (evaluation.holds()) plans_.push_back({plan, evaluation.costs});
      return std::ranges::all_of(evaluation.costs, [](double cost) { return cost > -infinity; });
    });
  }

  const Scored* best_of(const std::function<bool(const Plan&)>& counts) const {
    const Scored* best = nullptr;
    for (const Scored& scored : plans_) {
      if ((best == nullptr || compare(scored.costs, best->costs, 1e-6) < 0) && counts(scored.plan)) best = &scored;
    }
    return best;
  }

  std::string describe(const Plan* plan) const {
    if (plan == nullptr) return "no plan";
    const Evaluation evaluation = evaluate(instance_, *plan);
    nlohmann::ordered_json json = plan_to_json(instance_, *plan);
    json.erase("ids");
    return fmt::format("{} costing {}{}", json.dump(), evaluation.costs,
                       evaluation.holds() ? "" : ", which breaks " + evaluation.violations[0].rule);
  }

  /// `found` is claimed to hold, and to be the best if `final`.
  void expect(const std::string& who, const Plan* found, bool final, const Scored* best) const {
    bool agrees = found == nullptr ? best == nullptr || !final : best != nullptr || !integer_;
    if (found != nullptr) {
      const Evaluation evaluation = evaluate(instance_, *found);
      agrees = agrees && evaluation.holds();
      if (best != nullptr && integer_) agrees = agrees && is_no_worse(best->costs, evaluation.costs);
      if (best != nullptr && final) agrees = agrees && is_no_worse(evaluation.costs, best->costs);
    }
    if (agrees) return;
    throw Disagreement(fmt::format("{} gives {}\nbut brute force gives {}", who, describe(found),
                                   describe(best == nullptr ? nullptr : &best->plan)));
  }

  bool check_proof(const std::string& who, const compiler::Options& options, const Scored* best) const {
    Incumbent incumbent(instance_, options);
    const bool proved = Prover(incumbent).run({}, integer_ ? 3000000 : 20000) == Prover::State::proved;
    const Plan* found = incumbent.has_plan() ? &incumbent.best()->plan : nullptr;
    expect(who, found, proved, best);
    if (integer_ && !proved) throw Disagreement(fmt::format("{} gives up at {}", who, describe(found)));
    return proved;
  }

  /// For a case that is too large to enumerate: a proof must not pass over a plan that is known.
  void check_proof_on_routes_of(const Scored& known) const {
    Incumbent incumbent(instance_, {});
    if (Prover(incumbent, &known.plan).run({}, 500) != Prover::State::proved) return;
    const Plan* found = incumbent.has_plan() ? &incumbent.best()->plan : nullptr;
    if (found != nullptr && is_no_worse(incumbent.best()->evaluation.costs, known.costs)) return;
    throw Disagreement(
        fmt::format("the proof gives {}\nbut local search gives {}", describe(found), describe(&known.plan)));
  }

  /// Gives the best plan that it finds.
  std::optional<Scored> check_local_search(const std::string& who, const compiler::Options& options) const {
    compiler::Compilation compilation(instance_, options);
    const auto family = [](Gecode::Space& space) { return static_cast<compiler::ModelSpace&>(space).routes; };
    NeighbourhoodSearch search(compilation.take_root(), {family, {}, {}}, 1);
    search.construct({});
    std::optional<Scored> best;
    const auto check_belief = [&](const Domain& domain) {
      const Plan plan = compilation.plan_of(domain);
      const Evaluation evaluation = evaluate(instance_, plan);
      if (std::ranges::any_of(evaluation.violations, &Violation::unserved)) return false;
      if (!evaluation.holds()) throw Disagreement(fmt::format("{} believes in {}", who, describe(&plan)));
      for (int level = 0; is_finite(evaluation.costs) && level < std::ssize(evaluation.costs); ++level) {
        const double error =
            total_cost(domain.state())[level] + compilation.cost_offset(level) - evaluation.costs[level];
        if (!(std::abs(error) < 1e-3))
          throw Disagreement(
              fmt::format("{} believes in {}, at a cost {} higher at level {}", who, describe(&plan), error, level));
      }
      if (!best || evaluation.costs < best->costs) best = {plan, evaluation.costs};
      return true;
    };
    for (int move = 0; move < moves; ++move) {
      search.move(static_cast<double>(move) / moves);
      if (!search.best().standing.complete()) continue;
      if (!check_belief(*search.best().domain)) throw Disagreement(who + " leaves out a visit that a rule asks for");
      if (is_complete(compilation, search.current())) check_belief(search.current());
    }
    return best;
  }

  static bool is_complete(const compiler::Compilation& compilation, const Domain& domain) {
    for (int node = 0; node < compilation.node_map().visits(); ++node) {
      if (compilation.grounding().blueprint.wanted(node) && !domain.routes().placed(node)) return false;
    }
    return domain.state()[address::broken] == 0;
  }

  void check_solve(bool exact, const Scored* best) const {
    SolveOptions options;
    options.exact = exact;
    options.moves = integer_ ? 50000 : moves;
    // Where there is no plan, the search for a conflict may use all of it.
    options.time_limit = integer_ && best != nullptr ? 60 : 1;
    const Result result = solve(instance_, options);
    const bool proved = result.status == Status::optimal || result.status == Status::infeasible;
    expect(exact ? "exact search" : "the default search", result.solved() ? &*result.plan : nullptr, proved || integer_,
           best);
    if (exact && integer_ && !proved && result.statistics.seconds < options.time_limit)
      throw Disagreement("exact search proves nothing");
  }

  void check_completion(const Plan& plan) const {
    const Scored* best = best_of([&](const Plan& other) { return other.routes == plan.routes; });
    if (!is_finite(best->costs)) return;
    const Plan completed = complete(instance_, {plan.routes, instance_.empty_plan().values});
    expect("complete", &completed, integer_, best);
  }

  Instance instance_;
  Shortcuts shortcuts_;
  bool integer_;
  Random random_{1};
  std::vector<Scored> plans_;  // those that hold
};

}  // namespace

Comparison cross_check(const RandomCase& sample, int most_plans) {
  Comparison result;
  try {
    Checker(sample).check(most_plans, result);
  } catch (const std::exception& error) {
    result.fault = error.what();
  }
  return result;
}

}  // namespace seqcp::test
