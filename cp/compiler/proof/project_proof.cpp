// The part of `post_structure` for projects.

#include "cp/compiler/proof/structure_proof.hpp"
#include "propagators/core/reach.hpp"
#include "propagators/core/tuning.hpp"
#include "search/branch/conflict_brancher.hpp"

namespace seqcp::compiler {

namespace {

void post_gap(ModelSpace& space, const Gecode::IntVar& from, const Gecode::IntVar& to, int gap) {
  Gecode::linear(space, Gecode::IntArgs({1, -1}), Gecode::IntVarArgs({to, from}), Gecode::IRT_GQ, gap);
}

void post_resource(ModelSpace& space, const Project& project, const Project::Resource& resource,
                   const Gecode::IntVarArgs& starts) {
  Gecode::IntVarArgs users;
  Gecode::IntArgs durations;
  Gecode::IntArgs demands;
  for (int task = 0; task < project.size(); ++task) {
    if (resource.demands[task] == 0) continue;
    users << starts[task];
    durations << project.tasks[task].duration;
    demands << resource.demands[task];
  }
  if (users.size() > 1) Gecode::cumulative(space, resource.capacity, users, durations, demands);
}

void post_makespan(ModelSpace& space, const Scheduling& scheduling, const Gecode::IntVarArgs& starts) {
  const Gecode::IntVar makespan(space, Gecode::Int::Limits::min, Gecode::Int::Limits::max);
  for (int task = 0; task < starts.size(); ++task) {
    if (const std::optional<int> tail = scheduling.project.tasks[task].tail)
      post_gap(space, starts[task], makespan, *tail);
  }
  add_to_cost(space, space.routes, makespan, scheduling.weight);
}

}  // namespace

void post_project(ModelSpace& space, const Grounding& grounding) {
  const Scheduling& scheduling = *grounding.blueprint.scheduling;
  const Project& project = scheduling.project;
  Gecode::IntVarArgs starts;
  for (int task = 0; task < project.size(); ++task) {
    starts << variable_at(space, scheduling.starts[task]);
    Gecode::dom(space, starts[task], project.tasks[task].earliest, project.tasks[task].latest);
  }
  if (space.failed()) return;
  for (const Project::Resource& resource : project.resources) post_resource(space, project, resource, starts);
  if (scheduling.weight > 0) post_makespan(space, scheduling, starts);
  if (project.size() <= tuning::compile::most_tasks_with_lags)
    return branch_on_conflicts(space, Lags(space, starts, project, scheduling.eithers));
  for (const auto& [from, to, gap] : project.links) {
    if (from != to) post_gap(space, starts[from], starts[to], gap);
  }
}

}  // namespace seqcp::compiler
