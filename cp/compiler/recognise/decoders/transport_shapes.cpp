#include <algorithm>
#include <numeric>

#include "cp/compiler/recognise/decoders/project_shapes.hpp"
#include "cp/formula/calculator.hpp"
#include "cp/formula/support.hpp"
#include "propagators/core/classes.hpp"

namespace seqcp::compiler {

namespace {

/// A cell that implies a link if it is above 0.
struct Flow {
  VariableCell cell;
  Project::Link link;
  int most = 0;
  int sending_sums = 0;
  int receiving_sums = 0;
};

/// What some flows that leave one task, or enter one, add up to.
struct Total {
  std::vector<int> flows;
  int units = 0;
  bool sends = false;
};

std::optional<Flow> as_flow(const Shapes& shapes, const Scheduling& scheduling, Id idle, Id comparison) {
  const std::vector<Project::Link> links = links_of(shapes, scheduling, comparison);
  if (links.size() != 1) return std::nullopt;
  const Support support = support_of(shapes.formulas, shapes.node_map, idle);
  if (support.cells.size() != 1 || !support.members.empty() || !support.places.empty() || !support.routes.empty() ||
      support.anything)
    return std::nullopt;
  const auto [variable, index] = support.cells.front();
  const Blueprint::VariableDomain& declared = shapes.blueprint.variables[variable];
  if (declared.schedule >= 0 || declared.low[index] != 0 || !is_modest_integer(declared.high[index]))
    return std::nullopt;
  double units = 0;
  auto calculator = supposing(shapes.formulas, [&](const Formula&, double, double) { return units; });
  if (calculator.value(idle) != 1) return std::nullopt;
  return Flow{{variable, index}, links.front(), static_cast<int>(declared.high[index])};
}

std::optional<Total> as_total(const Shapes& shapes, const std::vector<Flow>& flows,
                              const std::map<VariableCell, int>& flow_of, const Formula& equality) {
  if (equality.op != Op::equal) return std::nullopt;
  const LinearForm form = difference_of(shapes.formulas, equality);
  if (form.parts.size() != 1 || !shapes.formulas[form.parts[0].formula].is(Op::sum)) return std::nullopt;
  const double units = -form.constant / form.parts[0].weight;
  if (!is_modest_integer(units) || units < 0) return std::nullopt;
  Total total{{}, static_cast<int>(units)};
  for (const Id element : shapes.formulas[form.parts[0].formula].args) {
    const std::optional<VariableCell> cell = as_cell(shapes, element);
    if (!cell || !flow_of.contains(*cell)) return std::nullopt;
    total.flows.push_back(flow_of.at(*cell));
  }
  const auto share = [&](int Project::Link::*end) {
    return std::ranges::all_of(total.flows,
                               [&](int flow) { return flows[flow].link.*end == flows[total.flows.front()].link.*end; });
  };
  total.sends = share(&Project::Link::from);
  return total.sends != share(&Project::Link::to) ? std::optional(total) : std::nullopt;
}

/// Flows that totals tie together are one transport. Returns false unless each flow may carry all that its tasks have.
bool gather(std::vector<Flow>& flows, const std::vector<Total>& totals, Scheduling& scheduling) {
  Classes groups(static_cast<int>(flows.size()));
  for (const Total& total : totals) {
    for (const int flow : total.flows) {
      groups.join(total.flows.front(), flow);
      ++(total.sends ? flows[flow].sending_sums : flows[flow].receiving_sums);
    }
  }
  const std::vector<int> zeros(scheduling.project.size());
  std::map<int, Project::Transport> transports;
  std::map<int, std::vector<VariableCell>> cells;
  for (const Total& total : totals) {
    Project::Transport& transport =
        transports.try_emplace(groups.of(total.flows.front()), Project::Transport{zeros, zeros, {}}).first->second;
    const Project::Link& link = flows[total.flows.front()].link;
    if (std::exchange(total.sends ? transport.sends[link.from] : transport.receives[link.to], total.units) != 0)
      return false;
  }
  for (int index = 0; index < std::ssize(flows); ++index) {
    const Flow& flow = flows[index];
    if (flow.sending_sums != 1 || flow.receiving_sums != 1) return false;
    Project::Transport& transport = transports.at(groups.of(index));
    if (flow.most == 0) continue;
    if (flow.most < std::min(transport.sends[flow.link.from], transport.receives[flow.link.to])) return false;
    transport.links.push_back(flow.link);
    cells[groups.of(index)].push_back(flow.cell);
  }
  const auto total = [](const std::vector<int>& units) { return std::accumulate(units.begin(), units.end(), 0.0); };
  if (std::ranges::any_of(transports,
                          [&](const auto& own) { return total(own.second.sends) != total(own.second.receives); }))
    return false;
  for (auto& [group, transport] : transports) {
    scheduling.project.transports.push_back(std::move(transport));
    scheduling.flows.push_back(std::move(cells[group]));
  }
  return true;
}

}  // namespace

void add_transports(const Shapes& shapes, Scheduling& scheduling, Claims& claims) {
  std::vector<Flow> flows;
  std::map<VariableCell, int> flow_of;
  std::vector<Piece> read;
  for (const Piece& rule : shapes.blueprint.rules) {
    const Formula& either = shapes.formulas[rule.formula];
    if (!either.is(Op::logical_or)) continue;
    std::optional<Flow> flow = as_flow(shapes, scheduling, either.args[0], either.args[1]);
    if (!flow) flow = as_flow(shapes, scheduling, either.args[1], either.args[0]);
    if (!flow || !flow_of.try_emplace(flow->cell, static_cast<int>(flows.size())).second) continue;
    flows.push_back(*flow);
    read.push_back(rule);
  }
  if (flows.empty()) return;
  std::vector<Total> totals;
  for (const Piece& rule : shapes.blueprint.rules) {
    if (std::optional<Total> total = as_total(shapes, flows, flow_of, shapes.formulas[rule.formula])) {
      totals.push_back(std::move(*total));
      read.push_back(rule);
    }
  }
  if (!gather(flows, totals, scheduling)) return;
  for (const Piece& rule : read) {
    claims.search_rules.insert(rule.formula);
    scheduling.labels.insert(rule.label);
  }
}

}  // namespace seqcp::compiler
