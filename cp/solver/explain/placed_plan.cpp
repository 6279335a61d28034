#include "cp/solver/explain/placed_plan.hpp"

#include "cp/compiler/runtime/model_space.hpp"
#include "propagators/core/tuning.hpp"

namespace seqcp::solver {

namespace {

SequenceFamily routes_of(Gecode::Space& space) { return static_cast<compiler::ModelSpace&>(space).routes; }

}  // namespace

PlacedPlan::PlacedPlan(const Instance& instance, const compiler::Options& options, const Plan& plan)
    : compilation_(instance, options),
      space_(compilation_.take_root(), {routes_of, {}, {}}),
      requests_(space_.network(), space_.root_domain()),
      repairer_(space_.network(), requests_, space_.domain(), random_) {
  Domain& domain = space_.domain();
  const Network& network = space_.network();
  usable_ = !space_.failed();
  for (const Network::Proposal& adjustment : compilation_.adjustments_to(plan))
    usable_ = usable_ && network.adjust(domain, adjustment);
  const std::vector<std::vector<int>> routes = node_map().routes_of(plan);
  for (int route = 0; route < std::ssize(routes); ++route) {
    int after = domain.routes().start(route);
    for (const int visit : routes[route]) {
      usable_ = usable_ && domain.insert(after, visit);
      after = visit;
    }
  }
  usable_ = usable_ && network.start(domain);
  for (double penalty = infinity; usable_ && domain.state()[address::penalty] < penalty;) {
    options.poll();
    penalty = domain.state()[address::penalty];
    repairer_.adjust_values(tuning::completion::penalty_price);
  }
  domain.keep();
}

std::optional<Plan> PlacedPlan::plan_with(int request, int route) {
  const Domain::Mark mark = space_.domain().mark();
  std::optional<Plan> result;
  if (repairer_.place(requests_[request],
                      {.penalty_price = tuning::completion::penalty_price, .route = route, .thorough = true},
                      Repairer::Boldness::never))
    result = plan();
  space_.domain().undo(mark);
  return result;
}

}  // namespace seqcp::solver
