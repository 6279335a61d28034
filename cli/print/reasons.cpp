#include "cli/print/reasons.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "cp/model/program.hpp"

namespace seqcp::cli {

std::vector<std::string> reason_lines(const Instance& instance, const Omission& omission) {
  std::vector<std::pair<std::string, std::vector<std::string>>> groups;
  for (const Omission::Reason& reason : omission.reasons) {
    std::string text = reason.rule.empty() ? "no rule forbids it" : "rule " + reason.rule;
    if (!reason.detail.empty()) text += ": " + reason.detail;
    auto group = std::find_if(groups.begin(), groups.end(), [&](const auto& other) { return other.first == text; });
    if (group == groups.end()) group = groups.insert(group, {text, {}});
    group->second.push_back(reason.route);
  }
  const int routes = instance.families[omission.family].routes();
  std::vector<std::string> lines;
  for (const auto& [text, names] : groups) {
    const bool everywhere = routes > 1 && std::ssize(names) == routes;
    lines.push_back(
        fmt::format("{}: {}", everywhere ? "every route" : fmt::format("{}", fmt::join(names, ", ")), text));
  }
  if (routes == 0) lines.emplace_back("there is no route to take it");
  if (const auto untried = routes - std::ssize(omission.reasons); untried > 0)
    lines.push_back(fmt::format("{} of the {} routes were not examined", untried, routes));
  return lines;
}

std::string omitted_names(const Instance& instance, const Omission& omission) {
  const Table& stops = instance.tables[instance.program->families[omission.family].table];
  std::vector<std::string> names;
  for (const int visit : omission.visits) names.push_back(stops.visits[visit].name);
  return fmt::format("{}", fmt::join(names, ", "));
}

}  // namespace seqcp::cli
