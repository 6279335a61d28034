#include "cp/solver/explain/omissions.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>

#include "cp/model/format_value.hpp"
#include "cp/solver/deadline.hpp"
#include "cp/solver/explain/placed_plan.hpp"
#include "cp/solver/local/late_starts.hpp"
#include "propagators/core/tuning.hpp"

namespace seqcp::solver {

namespace {

/// Optional visits that a model declares, such as reloads, are not stops to serve, so leaving them out needs no reason.
std::vector<std::vector<bool>> find_left_out(const Instance& instance, const Plan& plan) {
  std::vector<std::vector<bool>> left_out;
  for (std::size_t family = 0; family < plan.routes.size(); ++family) {
    std::vector<bool>& flags = left_out.emplace_back();
    for (const Table::Visit& visit : instance.tables[instance.program->families[family].table].visits)
      flags.push_back(visit.stop && !visit.optional);
    for (const std::vector<int>& route : plan.routes[family]) {
      for (const int visit : route) flags[visit] = false;
    }
  }
  return left_out;
}

/// Evaluates the request on a route of its own. That takes time, so it is called only to choose between several
/// reasons.
using Alone = std::function<std::optional<EvaluatedPlan>()>;

/// What the request breaks even on a route of its own is the better reason.
const Violation* choose_violation(const EvaluatedPlan& without, const EvaluatedPlan& with,
                                  const Alone& evaluate_alone) {
  const auto same = [](const Violation& a, const Violation& b) { return a.rule == b.rule && a.row == b.row; };
  std::vector<const Violation*> caused;
  for (const Violation& violation : with.evaluation.violations) {
    const auto as_bad = [&](const Violation& old) {
      return same(old, violation) && old.amount >= violation.amount - tolerance;
    };
    if (!violation.unserved && std::ranges::none_of(without.evaluation.violations, as_bad))
      caused.push_back(&violation);
  }
  const std::optional<EvaluatedPlan> alone = caused.size() > 1 ? evaluate_alone() : std::nullopt;
  for (const Violation* violation : caused) {
    const auto recurs = [&](const Violation& other) { return same(other, *violation); };
    if (alone && std::ranges::any_of(alone->evaluation.violations, recurs)) return violation;
  }
  return caused.empty() ? nullptr : caused.front();
}

Omission::Reason compare(const EvaluatedPlan& without, const EvaluatedPlan& with, const Alone& alone) {
  if (const Violation* violation = choose_violation(without, with, alone)) {
    return {"", violation->rule,
            violation->row.empty() ? violation->detail : fmt::format("{}: {}", violation->row, violation->detail)};
  }
  for (std::size_t level = 0; with.unserved >= without.unserved && level < with.evaluation.costs.size(); ++level) {
    const double rise = with.evaluation.costs[level] - without.evaluation.costs[level];
    if (rise > tolerance)
      return {"", "", fmt::format("it fits, but would make the objective worse by {}", format_number(rise))};
    if (rise < -tolerance) break;
  }
  return {"", "", "it fits, but no rule asks for it"};
}

/// Returns nothing if it found a better plan instead, which the incumbent then has.
std::optional<std::vector<Omission>> explain(Incumbent& incumbent, const std::vector<std::vector<bool>>& left_out,
                                             const Budget& budget) {
  const EvaluatedPlan& best = *incumbent.best();
  compiler::Options options;
  options.purpose = compiler::Options::Purpose::explain;
  options.poll = poll_of(budget);
  PlacedPlan lenient(incumbent.instance(), options, best.plan);
  options.poll = [] {};  // a timeout in the second compilation would lose the reasons found so far
  std::optional<PlacedPlan> empty;
  const auto evaluate_with = [&](PlacedPlan& base, int request, int route) -> std::optional<EvaluatedPlan> {
    std::optional<Plan> plan = base.usable() ? base.plan_with(request, route) : std::nullopt;
    return plan ? std::optional(incumbent.evaluate(std::move(*plan))) : std::nullopt;
  };
  const auto evaluate_alone = [&](int request, int route) {
    if (!empty) empty.emplace(incumbent.instance(), options, incumbent.instance().empty_plan());
    return evaluate_with(*empty, request, route);
  };
  const compiler::NodeMap& node_map = lenient.node_map();
  int trials_left = tuning::solve::omission_work / std::max(1, node_map.visits());
  std::vector<Omission> omissions;
  std::vector<int> requests;
  for (int request = 0; request < lenient.requests().size(); ++request) {
    const std::vector<int>& nodes = lenient.requests()[request].visits;
    Omission omission;
    omission.family = node_map.node(nodes.front()).family;
    for (const int node : nodes) {
      if (left_out[omission.family][node_map.node(node).index]) omission.visits.push_back(node_map.node(node).index);
    }
    if (omission.visits.empty() || lenient.requests()[request].served(lenient.routes())) continue;
    omissions.push_back(std::move(omission));
    requests.push_back(request);
  }
  // Route by route, so that each request has some reason if the time runs out.
  for (int route = 0; lenient.usable() && route < node_map.routes(); ++route) {
    const auto [family, index] = node_map.route(route);
    for (std::size_t i = 0; i < requests.size() && trials_left > 0 && !budget.out_of_time(); ++i) {
      if (omissions[i].family != family) continue;
      --trials_left;
      const std::optional<EvaluatedPlan> with = evaluate_with(lenient, requests[i], route);
      if (with && incumbent.offer(*with)) return std::nullopt;
      Omission::Reason reason =
          with ? compare(best, *with, [&] { return evaluate_alone(requests[i], route); })
               : Omission::Reason{"", "", "it would take a missing road, an infinite cost, or a stop that is not here"};
      reason.route = route_name(incumbent.instance(), family, index);
      omissions[i].reasons.push_back(std::move(reason));
    }
  }
  return omissions;
}

}  // namespace

std::vector<Omission> explain_omissions(Incumbent& incumbent, const Budget& budget) {
  while (incumbent.best()) {
    const std::vector<std::vector<bool>> left_out = find_left_out(incumbent.instance(), incumbent.best()->plan);
    std::vector<Omission> unexplained;
    for (int family = 0; family < std::ssize(left_out); ++family) {
      for (int visit = 0; visit < std::ssize(left_out[family]); ++visit) {
        if (left_out[family][visit]) unexplained.push_back({family, {visit}, {}});
      }
    }
    if (unexplained.empty()) break;
    try {
      if (auto omissions = explain(incumbent, left_out, budget)) return std::move(*omissions);
    } catch (const OutOfTime&) {
      return unexplained;
    }
    start_routes_late(incumbent);
  }
  return {};
}

}  // namespace seqcp::solver
