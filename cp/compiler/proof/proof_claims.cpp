#include "cp/compiler/proof/proof_claims.hpp"

#include <algorithm>

#include "cp/compiler/proof/read_cells.hpp"
#include "cp/compiler/recognise/decoders/project_shapes.hpp"

namespace seqcp::compiler {

namespace {

/// Once all tasks are released, a schedule needs no stretch of time that none of its earlier tasks reaches into: the
/// later ones can all move up, which keeps every link and the order of all events.
void shorten_horizon(Project& project) {
  std::vector<std::int64_t> spans;
  std::int64_t horizon = project.tasks.front().earliest;
  for (const Project::Task& task : project.tasks) {
    spans.push_back(task.duration);
    horizon = std::max<std::int64_t>(horizon, task.earliest);
  }
  const auto cover = [&](int task, int time) { spans[task] = std::max<std::int64_t>(spans[task], time); };
  for (const Project::Link& link : project.links) cover(link.from, link.gap);
  for (const Project::Transport& transport : project.transports) {
    for (const Project::Link& link : transport.links) cover(link.from, link.gap);
  }
  std::int64_t lead = 0;
  for (const Project::Reservoir& reservoir : project.reservoirs) {
    for (const Project::Reservoir::Event& event : reservoir.events) {
      cover(event.task, event.offset);
      lead = std::max<std::int64_t>(lead, -event.offset);
    }
  }
  for (const std::int64_t span : spans) horizon += span + lead;
  for (Project::Task& task : project.tasks)
    task.latest = static_cast<int>(std::min<std::int64_t>(task.latest, horizon));
}

void list_eithers(const Shapes& shapes, Scheduling& scheduling) {
  for (const Piece& rule : shapes.blueprint.rules) {
    const Formula& either = shapes.formulas[rule.formula];
    if (!either.is(Op::logical_or)) continue;
    const std::vector<Project::Link> first = links_of(shapes, scheduling, either.args[0]);
    const std::vector<Project::Link> second = links_of(shapes, scheduling, either.args[1]);
    if (first.size() == 1 && second.size() == 1) scheduling.eithers.push_back({first.front(), second.front()});
  }
}

/// Gecode's `cumulative` multiplies the capacity, the sum of the domains' widths and the number of tasks.
bool suits_gecode(const Project& project) {
  double widths = 0;
  for (const Project::Task& task : project.tasks) widths += 1.0 + task.latest - task.earliest;
  return std::ranges::all_of(project.resources, [&](const Project::Resource& resource) {
    return resource.capacity * widths * project.size() < 0x1p62;
  });
}

}  // namespace

bool is_plain(const Packing& packing, const Blueprint& blueprint) {
  const auto is_wanted = [&](int visit) { return blueprint.wanted(visit); };
  const auto is_of_one_sort = [](const Box& box) {
    const auto flat = std::ranges::count(box.forms, 0, &Box::Form::area);
    return flat == 0 || flat == std::ssize(box.forms);
  };
  return !packing.by_route && packing.turns.empty() && std::ranges::all_of(packing.owners, is_wanted) &&
         std::ranges::all_of(packing.floors.front(), is_of_one_sort);
}

Claims claims_for_proof(Shapes& shapes, Claims claims) {
  Blueprint& blueprint = shapes.blueprint;
  if (!blueprint.scheduling && !blueprint.packing) return {};
  const ReadCells read(shapes.formulas, blueprint, shapes.options, claims);
  if (auto& scheduling = blueprint.scheduling) {
    if (!read.has_any(scheduling->starts)) shorten_horizon(scheduling->project);
    list_eithers(shapes, *scheduling);
    claims.search_rules.clear();
    if (suits_gecode(scheduling->project)) return claims;
    scheduling.reset();
    return {};
  }
  const Packing& packing = *blueprint.packing;
  return (packing.by_route ? !read.has_any(cells_of(packing)) : is_plain(packing, blueprint)) ? claims : Claims();
}

}  // namespace seqcp::compiler
