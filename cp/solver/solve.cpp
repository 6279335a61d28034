#include "cp/solver/solve.hpp"

#include <algorithm>
#include <utility>

#include <map>
#include "cp/compiler/proof/structure_proof.hpp"
#include "cp/solver/complete/completion.hpp"
#include "cp/solver/deadline.hpp"
#include "cp/solver/exact/prover.hpp"
#include "cp/solver/finish.hpp"
#include "cp/solver/local/local_search.hpp"
#include "cp/solver/local/profiler.hpp"
#include "cp/solver/local/worker_pool.hpp"
#include "cp/solver/time_limit.hpp"
#include "propagators/core/tuning.hpp"

namespace seqcp {

namespace solver {
namespace {

using State = Prover::State;

constexpr std::int64_t endless = std::int64_t{1} << 60;

Budget budget_of(const SolveOptions& options) {
  return {time_limit_of(options), options.moves, options.started, options.stop};
}

compiler::Options with_custom_rules(const SolveOptions& options) {
  compiler::Options result;
  result.custom_rules = options.custom_rules;
  return result;
}

int count_free_cells(const Instance& instance) {
  std::size_t cells = 0;
  for (std::size_t variable = 0; variable < instance.variables.size(); ++variable) {
    if (!instance.program->variables[variable].per_visit) cells += instance.variables[variable].low.size();
  }
  return static_cast<int>(cells);
}

/// Shares the time between local search and proof, and reports their progress.
class Solver {
 public:
  Solver(const Instance& instance, const SolveOptions& options)
      : instance_(instance),
        options_(options),
        budget_(budget_of(options)),
        incumbent_(instance, with_custom_rules(options)),
        prover_(incumbent_) {}

  Result solve() {
    const double started = budget_.elapsed();
    try {
      search();
    } catch (const OutOfTime&) {
      state_ = State::gave_up;
      finish_pool();
    }
    if (start_ && budget_.out_of_time() && (!local_search_ || counts().moves == 0)) fall_back_on(incumbent_, *start_);
    // After a stop request, the finishing steps get the same grace as after a time limit.
    if (budget_.stop.stop_requested()) budget_ = {budget_.elapsed(), {}, budget_.started};
    Statistics statistics = this->statistics();
    statistics.search_seconds = budget_.elapsed() - started;
    const bool proved = state_ == State::proved;
    if (!proved && !values_are_searched()) polish_values(incumbent_, extended(budget_, tuning::solve::polish_grace));
    Result result = finish(incumbent_, proved, budget_, [this] { report(); });
    result.statistics = std::move(statistics);
    result.statistics.seconds = budget_.elapsed();
    return result;
  }

 private:
  void search() {
    if (instance_.initial)
      start_ = offer_completed(incumbent_, *instance_.initial, part_of_time(tuning::solve::initial_plan_share));
    local_search_.emplace(incumbent_, budget_, options_.seed, start_ ? &start_->plan : nullptr);
    size_ =
        local_search_->compilation().node_map().visits() + count_free_cells(instance_) / tuning::solve::cells_per_visit;
    if (options_.stats) profiler_.emplace();
    report();
    start_pool();
    if (options_.exact) {
      search_exactly();
    } else if (compiler::has_structure(local_search_->compilation().grounding())) {
      search_with_share_for_proof();
    } else {
      search_with_proof_attempts();
    }
    finish_pool();
    // The best partial plan is still worth a short search.
    if (state_ == State::proved && !incumbent_.has_plan())
      search_locally(short_search(part_of_time(tuning::solve::partial_plan_share), local_search_->counts().moves),
                     endless);
  }

  /// The threads share the limit on moves. Without any limit they would have no cooling schedule, so none start.
  void start_pool() {
    if (options_.threads < 2 || budget_.progress(0) >= 1 || !(budget_.time_limit || budget_.moves)) return;
    Budget share = budget_;
    if (share.moves) {
      *share.moves /= options_.threads;
      if (*share.moves == 0) return;
      *budget_.moves -= (options_.threads - 1) * *share.moves;
    }
    pool_.emplace(incumbent_, *local_search_, share, options_.seed, options_.threads - 1);
  }

  void finish_pool() {
    if (!pool_) return;
    pool_->finish(incumbent_, state_ == State::proved);
    report();
  }

  NeighbourhoodSearch::Counts counts() const {
    NeighbourhoodSearch::Counts total = local_search_->counts();
    return pool_ ? total += pool_->counts() : total;
  }

  /// A short local search gives the bound that the proof needs.
  void search_exactly() {
    search_locally(short_search(part_of_time(tuning::solve::first_bound_share), 0), endless);
    while (state_ == State::searching && !budget_.out_of_time()) prove(tuning::solve::longest_turn);
    if (state_ == State::gave_up && (budget_.time_limit || budget_.moves)) search_locally(budget_, endless);
  }

  void search_with_proof_attempts() {
    bool time_left = true;
    for (std::int64_t attempt = 0, moves = tuning::solve::first_turn; time_left && state_ != State::proved;
         ++attempt, moves *= 2) {
      time_left = search_locally(budget_, local_search_->counts().moves + moves);
      if (const std::int64_t nodes = nodes_for(attempt, moves); nodes > 0) prove(nodes);
    }
  }

  /// Small cases get about half the effort. Others get a few tries, or more while there is no plan.
  std::int64_t nodes_for(std::int64_t attempt, std::int64_t moves) const {
    if (size_ <= tuning::solve::small_size) return tuning::solve::small_case_nodes + moves;
    const bool worth_it = incumbent_.has_plan()
                              ? size_ <= tuning::solve::medium_size && attempt == tuning::solve::turns_before_proof
                              : size_ <= tuning::solve::largest_size && attempt >= tuning::solve::turns_before_proof;
    return worth_it ? 1 + moves * tuning::solve::node_scale / (std::int64_t{size_} * size_) : 0;
  }

  /// For projects and packings. A new plan may meet the root's bound at any time and their nodes vary much in cost, so
  /// the proof gets a steady share of the effort.
  void search_with_share_for_proof() {
    bool time_left = true;
    for (std::int64_t moves = tuning::solve::first_decoder_turn; time_left && state_ != State::proved;
         moves = std::min(2 * moves, tuning::solve::longest_turn)) {
      time_left = search_locally(budget_, local_search_->counts().moves + moves);
      if (budget_.moves) {
        prove_by_count(moves);
      } else {
        prove_by_clock();
      }
    }
  }

  double proof_share() const {
    const bool may_have_no_plan = !incumbent_.has_plan() && local_search_->compilation().node_map().routes() == 1;
    return may_have_no_plan ? tuning::solve::proof_share_without_plan : tuning::solve::proof_share;
  }

  bool tree_is_hopeless() const {
    const compiler::NodeMap& node_map = local_search_->compilation().node_map();
    if (node_map.routes() > 1) return node_map.visits() > tuning::solve::tree_limit_for_routes;
    return node_map.visits() >
           (incumbent_.has_plan() ? tuning::solve::tree_limit_with_plan : tuning::solve::tree_limit_without_plan);
  }

  void prove_by_count(std::int64_t moves) {
    const bool is_tiny = local_search_->compilation().node_map().visits() <= tuning::solve::tiny_size;
    const auto nodes =
        static_cast<std::int64_t>(proof_share() * static_cast<double>(moves) / tuning::solve::moves_per_node);
    prove(is_tiny ? tuning::solve::small_case_nodes + moves : tree_is_hopeless() ? 0 : 1 + nodes);
  }

  void prove_by_clock() {
    double now = budget_.elapsed();
    proof_credit_ += (now - proof_paused_) * proof_share() / (1 - proof_share());
    for (bool worth_it = true; worth_it && proof_credit_ > 0 && state_ == State::searching && !budget_.out_of_time();) {
      const bool had_plan = incumbent_.has_plan();
      prove(tree_is_hopeless() ? 0 : tuning::solve::nodes_per_clock_check);
      const double before = std::exchange(now, budget_.elapsed());
      proof_credit_ -= now - before;
      worth_it = !tree_is_hopeless() && incumbent_.has_plan() == had_plan;
    }
    proof_credit_ = std::min(proof_credit_, 0.0);
    proof_paused_ = now;
  }

  /// Whether a decoder chooses all values that have a cost, so that a short exact search would add nothing.
  bool values_are_searched() const {
    if (!local_search_) return false;
    const compiler::Grounding& grounding = local_search_->compilation().grounding();
    return compiler::has_structure(grounding) && grounding.blueprint.costs.empty() &&
           grounding.blueprint.schedules.empty();
  }

  Budget short_search(Budget budget, std::int64_t moves_made) const {
    const std::int64_t pairs = std::int64_t{size_} * std::min(size_, tuning::solve::short_search_cap);
    const std::int64_t moves = tuning::solve::short_search_moves + tuning::solve::short_search_moves_per_pair * pairs;
    budget.moves = std::min(budget.moves.value_or(endless), moves_made + moves);
    return budget;
  }

  Budget part_of_time(double share) const {
    Budget part = budget_;
    if (part.time_limit) part.time_limit = budget_.elapsed() + share * (*budget_.time_limit - budget_.elapsed());
    return part;
  }

  bool search_locally(const Budget& budget, std::int64_t until) {
    bool budget_left = true;
    while (budget_left && local_search_->counts().moves < until) {
      budget_left = local_search_->run(
          budget, std::min(until, local_search_->counts().moves + local_search_->moves_per_report()));
      report();
      if (pool_) local_search_->catch_up(budget);
    }
    return budget_left;
  }

  void prove(std::int64_t nodes) {
    if (profiler_) profiler_->pause(true);
    state_ = prover_.run(budget_, nodes);
    if (profiler_) profiler_->pause(false);
    report();
  }

  void report() {
    if (pool_) pool_->exchange(incumbent_);
    if (!options_.on_progress || !local_search_) return;
    Progress progress{budget_.elapsed(), counts().moves};
    if (const std::optional<EvaluatedPlan>& best = incumbent_.best(); best && best->broken == 0) {
      progress.objective = best->evaluation.objective;
      progress.unserved = best->unserved;
      progress.left_out = local_search_->count_left_out(best->plan);
      progress.priorities = priority_values(best->evaluation);
      progress.improved = is_absent(reported_.objective) || reported_.unserved != progress.unserved ||
                          reported_.left_out != progress.left_out || reported_.priorities != progress.priorities;
    }
    if (!progress.improved && progress.seconds < reported_.seconds + LocalSearch::seconds_per_report) return;
    reported_ = progress;
    options_.on_progress(progress);
  }

  Statistics statistics() {
    Statistics statistics;
    statistics.nodes = prover_.nodes();
    if (!local_search_) return statistics;
    const NeighbourhoodSearch::Counts counts = this->counts();
    statistics.moves = counts.moves;
    statistics.relaxed_visits = counts.relaxed_visits;
    statistics.reinserted_visits = counts.reinserted_visits;
    statistics.rules =
        rule_statistics(local_search_->compilation(), profiler_ ? profiler_->finish() : std::map<int, double>());
    return statistics;
  }

  const Instance& instance_;
  const SolveOptions& options_;
  Budget budget_;
  Incumbent incumbent_;
  Prover prover_;
  std::optional<EvaluatedPlan> start_;  // the initial plan, completed
  std::optional<LocalSearch> local_search_;
  std::optional<WorkerPool> pool_;
  std::optional<Profiler> profiler_;
  Progress reported_;
  State state_ = State::searching;
  double proof_credit_ = tuning::solve::first_proof_seconds;  // seconds that proofs may still take
  double proof_paused_ = 0;
  int size_ = 0;  // in visits
};

}  // namespace
}  // namespace solver

std::vector<PriorityValue> priority_values(const Evaluation& evaluation) {
  std::map<int, bool, std::greater<>> maximized;
  for (const TermValue& term : evaluation.terms)
    maximized.try_emplace(term.priority, true).first->second &= term.maximize;
  std::vector<PriorityValue> values;
  for (const auto& [priority, maximize] : maximized) {
    const double cost = evaluation.costs[values.size()];
    values.push_back({priority, maximize ? 0 - cost : cost, maximize});  // `0 -` avoids a negative zero
  }
  return values;
}

Result solve(const Instance& instance, const SolveOptions& options) {
  return solver::Solver(instance, options).solve();
}

}  // namespace seqcp
