#include "cp/solver/omissions.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "cp/data/format_value.hpp"
#include "cp/solver/deadline.hpp"
#include "cp/solver/placed_plan.hpp"

namespace seqcp::solver {

namespace {

/// Optional visits that a model declares, such as reloads, are means and need no excuse.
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

Omission::Reason compare(const Judged& without, const Judged& with) {
  for (const Violation& violation : with.evaluation.violations) {
    const auto same = [&](const Violation& old) {
      return old.rule == violation.rule && old.row == violation.row && old.amount >= violation.amount - tolerance;
    };
    if (violation.unserved || std::ranges::any_of(without.evaluation.violations, same)) continue;
    return {"", violation.rule,
            violation.row.empty() ? violation.detail : fmt::format("{}: {}", violation.row, violation.detail)};
  }
  for (std::size_t level = 0; with.unserved >= without.unserved && level < with.evaluation.costs.size(); ++level) {
    const double rise = with.evaluation.costs[level] - without.evaluation.costs[level];
    if (rise > tolerance)
      return {"", "", fmt::format("it fits, but would make the objective worse by {}", format_number(rise))};
    if (rise < -tolerance) break;
  }
  return {
      "", "",
      with.unserved < without.unserved ? "it fits, but the search ended first" : "it fits, but no rule asks for it"};
}

std::vector<Omission> explain(const Judge& judge, const std::vector<std::vector<bool>>& left_out,
                              const Budget& budget) {
  const Judged& best = *judge.best();
  compiler::Options options;
  options.purpose = compiler::Options::Purpose::explain;
  options.poll = poll_of(budget);
  PlacedPlan lenient(judge.instance(), options, best.plan);
  const compiler::Layout& layout = lenient.layout();
  std::vector<Omission> omissions;
  for (int request = 0; request < lenient.requests().size(); ++request) {
    const std::vector<int>& nodes = lenient.requests()[request].visits;
    Omission omission;
    omission.family = layout.node(nodes.front()).family;
    for (const int node : nodes) {
      if (left_out[omission.family][layout.node(node).index]) omission.visits.push_back(layout.node(node).index);
    }
    if (omission.visits.empty()) continue;
    for (int route = 0; lenient.usable() && route < layout.routes() && !budget.out_of_time(); ++route) {
      if (layout.route(route).family != omission.family) continue;
      std::optional<Plan> plan = lenient.plan_with(request, route);
      Omission::Reason reason =
          plan ? compare(best, judge.examine(std::move(*plan)))
               : Omission::Reason{"", "", "no place on it keeps its order and avoids infinite legs"};
      reason.route = route_name(judge.instance(), omission.family, layout.route(route).index);
      omission.reasons.push_back(std::move(reason));
    }
    omissions.push_back(std::move(omission));
  }
  return omissions;
}

}  // namespace

std::vector<Omission> explain_omissions(const Judge& judge, const Budget& budget) {
  if (!judge.best()) return {};
  const std::vector<std::vector<bool>> left_out = find_left_out(judge.instance(), judge.best()->plan);
  std::vector<Omission> unexplained;
  for (int family = 0; family < std::ssize(left_out); ++family) {
    for (int visit = 0; visit < std::ssize(left_out[family]); ++visit) {
      if (left_out[family][visit]) unexplained.push_back({family, {visit}, {}});
    }
  }
  try {
    return unexplained.empty() ? unexplained : explain(judge, left_out, budget);
  } catch (const OutOfTime&) {
    return unexplained;
  }
}

}  // namespace seqcp::solver
