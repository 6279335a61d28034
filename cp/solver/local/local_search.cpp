#include "cp/solver/local/local_search.hpp"

#include "cp/compiler/recognise/leg_tables.hpp"
#include "cp/compiler/runtime/custom_rule.hpp"
#include "cp/compiler/runtime/model_space.hpp"
#include "cp/solver/deadline.hpp"
#include "propagators/core/tuning.hpp"

namespace seqcp::solver {

using compiler::ModelSpace;

namespace {

const Domain& domain_of(const Gecode::Space& space) { return static_cast<const ModelSpace&>(space).routes.domain(); }

compiler::Options with_shared_legs(compiler::Options options) {
  options.leg_tables = std::make_shared<compiler::LegTables>();
  return options;
}

}  // namespace

LocalSearch::LocalSearch(Incumbent& incumbent, const Budget& budget, std::uint64_t seed, const Plan* start)
    : LocalSearch(incumbent, budget, seed, start, with_shared_legs(incumbent.options())) {}

LocalSearch::LocalSearch(Incumbent& incumbent, const Budget& budget, std::uint64_t seed, const Plan* start,
                         compiler::Options leader)
    : incumbent_(incumbent), options_(std::move(leader)) {
  options_.poll = poll_of(extended(budget, tuning::solve::first_plan_grace));
  compilation_ = std::make_unique<compiler::Compilation>(incumbent_.instance(), options_);
  Subject subject;
  subject.family = [](Gecode::Space& space) { return static_cast<ModelSpace&>(space).routes; };
  if (!options_.custom_rules.empty()) {
    subject.holds = [this](Gecode::Space& space) {
      const Plan plan = compilation_->plan_of(domain_of(space));
      return std::ranges::all_of(incumbent_.options().custom_rules,
                                 [&](const auto& rule) { return rule->holds(incumbent_.instance(), plan); });
    };
  }
  search_ = std::make_unique<NeighbourhoodSearch>(compilation_->take_root(), std::move(subject), seed);
  if (start != nullptr)
    search_->adopt(compilation_->node_map().routes_of(*start), compilation_->adjustments_to(*start));
  search_->construct([late = extended(budget, tuning::solve::first_plan_grace)] { return late.out_of_time(); });
  submit_best();
}

bool LocalSearch::run(const Budget& budget, std::int64_t until) {
  const std::function<bool()> interrupted = [&] { return budget.out_of_time(); };
  double progress = budget.progress(counts().moves);
  const bool by_clock = budget.time_limit && *budget.time_limit > 0 && !budget.moves;
  const double pause = by_clock ? std::min(1.0, progress + seconds_per_report / *budget.time_limit) : 1;
  for (; progress < pause && counts().moves < until; progress = budget.progress(counts().moves))
    search_->move(progress, interrupted);
  submit_best();
  if (progress < 1) return true;
  search_->fill([late = extended(budget, tuning::solve::fill_grace)] { return late.out_of_time(); });
  submit_best();
  return false;
}

std::int64_t LocalSearch::moves_per_report() const {
  return std::max(tuning::solve::fewest_moves_per_report,
                  tuning::solve::report_moves_per_visit * compilation_->node_map().visits());
}

void LocalSearch::catch_up(const Budget& budget) {
  const double progress = budget.progress(counts().moves);
  if (progress < std::max(tuning::solve::first_catch_up, next_catch_up_) || progress >= 1) return;
  next_catch_up_ = progress + tuning::solve::catch_up_interval;
  if (!incumbent_.best() || (own_best_ && !incumbent_.best()->better_than(*own_best_))) return;
  const Plan& plan = incumbent_.best()->plan;
  search_->follow(compilation_->node_map().routes_of(plan), compilation_->adjustments_to(plan));
}

int LocalSearch::count_left_out(const Plan& plan) const {
  const Requests& requests = search_->requests();
  if (!requests.has_optional()) return 0;
  const compiler::NodeMap& node_map = compilation_->node_map();
  std::vector<bool> served(requests.size());
  for (const std::vector<int>& route : node_map.routes_of(plan)) {
    for (const int node : route) served[requests.of(node)] = true;
  }
  // Optional visits that a model declares, such as reloads, are not stops to serve.
  const auto is_stop = [&](int node) {
    const auto [family, visit] = node_map.node(node);
    return !incumbent_.instance().tables[incumbent_.instance().program->families[family].table].visits[visit].optional;
  };
  std::ptrdiff_t count = 0;
  for (int request = 0; request < requests.size(); ++request) {
    if (served[request] || requests[request].wanted) continue;
    for (const Request::Trip& trip : requests[request].options.front()) count += std::ranges::count_if(trip, is_stop);
  }
  return static_cast<int>(count);
}

Plan LocalSearch::best_plan() {
  const NeighbourhoodSearch::Best& best = search_->best();
  return compilation_->plan_of(best.solved ? domain_of(*best.solved) : *best.domain);
}

void LocalSearch::submit_best() {
  const NeighbourhoodSearch::Best& best = search_->best();
  if (!best.domain || (confirmed_.domain && best.standing == confirmed_.standing)) return;
  EvaluatedPlan evaluated = incumbent_.evaluate(best_plan());
  if (best.standing.complete() && !evaluated.holds()) return search_->reset_best(confirmed_);
  confirmed_ = best;
  own_best_ = evaluated;
  // Beside a huge constant the evaluator cannot see a small saving. The search can, as its costs leave constants out.
  const auto is_huge = [](double cost) { return rounding_of(cost) > tolerance; };
  if (std::ranges::any_of(evaluated.evaluation.costs, is_huge)) {
    incumbent_.prefer(std::move(evaluated));
  } else {
    incumbent_.offer(std::move(evaluated));
  }
}

}  // namespace seqcp::solver
