#include "cp/solver/local/profiler.hpp"

#include <algorithm>
#include <utility>

#include "cp/solver/explain/slow_rules.hpp"
#include "propagators/core/activity.hpp"

namespace seqcp::solver {

Profiler::Profiler()
    : sampler_([this, watched = &activity](const std::stop_token& stop) {
        while (!stop.stop_requested()) {
          std::this_thread::sleep_for(std::chrono::milliseconds(1));
          ++samples_[paused_ ? 0 : watched->load(std::memory_order_relaxed)];
        }
      }) {}

std::map<int, double> Profiler::finish() {
  sampler_.request_stop();
  sampler_.join();
  double total = 0;
  for (const auto& [label, count] : samples_) total += count;
  for (auto& [label, count] : samples_) count /= total;
  return samples_;
}

std::vector<Statistics::Rule> rule_statistics(const compiler::Compilation& compilation,
                                              const std::map<int, double>& shares) {
  const Program& program = *compilation.node_map().instance().program;
  std::vector<Statistics::Rule> rules;
  std::vector<int> line_of;  // by label, from 1; the bindings of a quantity share a line
  const auto add = [&](const std::string& name) {
    line_of.push_back(static_cast<int>(rules.size()));
    rules.push_back({name, compilation.level_of(static_cast<int>(line_of.size()))});
  };
  for (const RuleDeclaration& rule : program.rules) add(rule.name);
  for (const ObjectiveDeclaration& term : program.objectives) add(term.name);
  std::string last_name;
  for (const QuantityDeclaration& quantity : program.quantities) {
    const std::string& name = quantity.expanded_from.empty() ? quantity.name : quantity.expanded_from;
    if (std::exchange(last_name, name) != name) {
      add(std::ranges::count(rules, name, &Statistics::Rule::name) > 0 ? name + " (quantity)" : name);
      continue;
    }
    line_of.push_back(line_of.back());
    if (compilation.level_of(static_cast<int>(line_of.size())) == "formula") rules.back().level = "formula";
  }
  for (const auto& [label, share] : shares) {
    const std::vector<int> labels = label == 0 ? std::vector<int>() : compilation.labels_behind(label);
    for (const int own : labels) rules[line_of[own - 1]].share += share / static_cast<double>(labels.size());
  }
  advise_on_slow_rules(compilation, line_of, rules);
  return rules;
}

}  // namespace seqcp::solver
