#include "cp/solver/exact/prover.hpp"

#include <gecode/search.hh>

#include <utility>
#include "cp/compiler/compilation.hpp"
#include "cp/compiler/proof/structure_proof.hpp"
#include "cp/compiler/runtime/model_space.hpp"
#include "cp/solver/deadline.hpp"
#include "cp/solver/exact/root_proof.hpp"
#include "propagators/core/tuning.hpp"

namespace seqcp::solver {

using compiler::ModelSpace;

namespace {

bool is_integer_level(const Instance& instance, int priority) {
  for (std::size_t term = 0; term < instance.priorities.size(); ++term) {
    if (instance.priorities[term] == priority && instance.program->objectives[term].value.type.kind == Kind::real)
      return false;
  }
  return true;
}

/// How much better than the best plan a proof asks the next one to be.
struct Step {
  double size = 0;
  bool fine_enough = true;  // to claim optimality; a larger step could skip a better plan
};

/// The step does not grow with the cost, or one large constant would hide real savings. It must only exceed rounding.
Step step_for(const Instance& instance, int priority, const Evaluation& best, double offset) {
  constexpr double coarsest_real_step = 1e-3;
  double rounding = rounding_of(offset);
  for (const TermValue& term : best.terms) rounding += term.priority == priority ? rounding_of(term.value) : 0;
  if (is_integer_level(instance, priority)) return {rounding < 0.005 ? 0.99 : 0.5, rounding < 0.5};
  const double size = 2 * tolerance + 2 * rounding;
  return {size, size <= coarsest_real_step};
}

class Pause : public Gecode::Search::Stop {
 public:
  bool stop(const Gecode::Search::Statistics& statistics, const Gecode::Search::Options& /*options*/) override {
    return static_cast<std::int64_t>(statistics.node) >= last_node || budget.out_of_time();
  }

  Budget budget;
  std::int64_t last_node = 0;
};

void fix_routes(ModelSpace& space, const std::vector<std::vector<int>>& routes) {
  Store& store = space.routes.store();
  Domain& domain = store.domain();
  bool holds = !space.failed();
  for (int route = 0; route < std::ssize(routes); ++route) {
    int after = domain.routes().start(route);
    for (const int visit : routes[route]) {
      holds = holds && domain.insert(after, visit);
      after = visit;
    }
  }
  while (holds && !domain.fixed()) holds = domain.exclude(domain.undecided().back());
  if (Gecode::me_failed(store.publish(space, holds))) space.fail();
}

}  // namespace

/// The search for the best value of one priority.
class Prover::Stage {
 public:
  Stage(Incumbent& incumbent, const compiler::Options& options, int level, const Plan* fixed)
      : incumbent_(incumbent),
        compilation_(incumbent.instance(), options),
        level_(level),
        without_costs_(!options.proof_level),
        levels_(compiler::levels_of(incumbent.instance())) {
    std::unique_ptr<ModelSpace> root = compilation_.take_root();
    shared_ = root->shared;
    if (fixed != nullptr) fix_routes(*root, compilation_.node_map().routes_of(*fixed));
    if (fixed == nullptr) compiler::fix_free_order(*root, compilation_.grounding(), options);
    update_limit();
    Gecode::Search::Options engine_options;
    engine_options.stop = &pause_;
    engine_options.c_d = 1 + root->routes.visits() / tuning::solve::visits_per_copy_distance;
    engine_ = std::make_unique<Gecode::DFS<ModelSpace>>(root.get(), engine_options);
    if (compiler::has_structure(compilation_.grounding()))
      root_proof_.emplace(compilation_.grounding(), std::move(root));
  }

  /// Returns whether the tree is exhausted.
  bool run(const Budget& budget, std::int64_t more_nodes) {
    pause_.budget = budget;
    pause_.last_node = tree_nodes() + more_nodes;
    const std::int64_t last_root_node = root_nodes() + more_nodes;
    for (update_limit(); !(levels_.empty() && incumbent_.has_plan()); update_limit()) {
      std::unique_ptr<ModelSpace> leaf = root_proof_ ? root_proof_->run(budget, last_root_node) : nullptr;
      if (!leaf && root_proof_ && root_proof_->refuted()) return true;
      if (!leaf && root_proof_ && root_proof_->will_decide()) return false;
      if (!leaf) leaf.reset(engine_->next());
      if (!leaf) return !engine_->stopped();
      if (without_costs_) return shared_->gave_up = true;
      const Domain& domain = leaf->routes.domain();
      EvaluatedPlan evaluated = incumbent_.evaluate(compilation_.plan_of(domain));
      if (!take_leaf(std::move(evaluated), domain.state()[address::cost] + compilation_.cost_offset()))
        shared_->gave_up = true;
    }
    shared_->gave_up = false;
    return true;
  }

  std::int64_t nodes() const { return tree_nodes() + root_nodes(); }
  bool gave_up() const {
    return shared_->gave_up || (incumbent_.has_plan() && !levels_.empty() && !step().fine_enough);
  }
  bool infinities_may_cancel() const { return compilation_.grounding().blueprint.infinities_may_cancel; }

 private:
  std::int64_t tree_nodes() const { return static_cast<std::int64_t>(engine_->statistics().node); }
  std::int64_t root_nodes() const { return root_proof_ ? root_proof_->nodes() : 0; }

  Step step() const {
    return step_for(incumbent_.instance(), levels_[level_], incumbent_.best()->evaluation, compilation_.cost_offset());
  }

  /// A leaf stands for all times on its routes, so it settles them only if the evaluator agrees with its bound, or if
  /// the best plan is as good as that bound anyway.
  bool take_leaf(EvaluatedPlan evaluated, double bound) {
    if (!evaluated.holds()) return false;
    incumbent_.offer(std::move(evaluated));
    return levels_.empty() || incumbent_.best()->evaluation.costs[level_] <= bound + step().size;
  }

  void update_limit() {
    if (!incumbent_.has_plan() || levels_.empty()) return;
    const double cost = incumbent_.best()->evaluation.costs[level_];
    if (!std::isfinite(cost)) return;
    shared_->cost_limit = cost - compilation_.cost_offset() - step().size;
  }

  Incumbent& incumbent_;
  compiler::Compilation compilation_;
  int level_;
  bool without_costs_;
  std::vector<int> levels_;
  std::shared_ptr<ModelSpace::Shared> shared_;
  Pause pause_;
  std::unique_ptr<Gecode::DFS<ModelSpace>> engine_;
  std::optional<RootProof> root_proof_;
};

Prover::Prover(Incumbent& incumbent, const Plan* fixed, bool keep_values)
    : incumbent_(incumbent), fixed_(fixed), keep_values_(keep_values) {}

Prover::~Prover() = default;

Prover::State Prover::run(const Budget& budget, std::int64_t more_nodes) {
  const auto level_count = static_cast<int>(compiler::levels_of(incumbent_.instance()).size());
  const std::int64_t last_node = nodes_ + more_nodes;
  while (state_ == State::searching && !budget.out_of_time()) {
    if (!stage_) {
      compiler::Options options = incumbent_.options();
      options.purpose = compiler::Options::Purpose::prove;
      options.poll = poll_of(budget);
      options.given = keep_values_ ? fixed_ : nullptr;
      options.proof_level = without_costs_ ? std::nullopt : std::optional(level_);
      for (int level = 0; level < level_; ++level) {
        const double cost = incumbent_.best()->evaluation.costs[level];
        options.level_limits.push_back(cost + rounding_of(cost));
      }
      try {
        stage_ = std::make_unique<Stage>(incumbent_, options, level_, fixed_);
      } catch (const OutOfTime&) {
        break;
      }
    }
    const std::int64_t before = stage_->nodes();
    const bool exhausted = stage_->run(budget, last_node - nodes_);
    nodes_ += stage_->nodes() - before;
    if (!exhausted) break;
    incomplete_ = incomplete_ || stage_->gave_up();
    // A plan whose terms sum to inf - inf has no cost, yet is feasible. So infeasibility needs a proof without costs.
    const bool may_yet_hold = !incumbent_.has_plan() && stage_->infinities_may_cancel();
    stage_.reset();
    if (may_yet_hold && !std::exchange(without_costs_, true)) continue;
    if (++level_ >= level_count || !incumbent_.has_plan()) state_ = incomplete_ ? State::gave_up : State::proved;
  }
  return state_;
}

}  // namespace seqcp::solver
