#include "cp/solver/local/profiler.hpp"

#include <algorithm>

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
  const auto add = [&](const auto& declaration) {
    rules.push_back({declaration.name, compilation.level_of(static_cast<int>(rules.size()) + 1)});
  };
  std::ranges::for_each(program.rules, add);
  std::ranges::for_each(program.objectives, add);
  for (const QuantityDeclaration& quantity : program.quantities) {
    const bool name_is_taken = std::ranges::count(rules, quantity.name, &Statistics::Rule::name) > 0;
    add(quantity);
    if (name_is_taken) rules.back().name += " (quantity)";
  }
  for (const auto& [label, share] : shares) {
    const std::vector<int> labels = label == 0 ? std::vector<int>() : compilation.labels_behind(label);
    for (const int own : labels) rules[own - 1].share += share / static_cast<double>(labels.size());
  }
  return rules;
}

}  // namespace seqcp::solver
