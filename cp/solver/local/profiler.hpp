#pragma once

#include <atomic>
#include <map>
#include <thread>
#include <vector>

#include "cp/compiler/compilation.hpp"
#include "cp/solver/solve.hpp"

namespace seqcp::solver {

/// Samples which constraint the constructing thread is running, which costs that thread next to nothing.
class Profiler {
 public:
  Profiler();

  /// While paused, time counts for no rule.
  void pause(bool paused) { paused_ = paused; }
  /// Ends the sampling. Gives each constraint's label its share of the samples.
  std::map<int, double> finish();

 private:
  std::map<int, double> samples_;
  std::atomic<bool> paused_ = false;
  std::jthread sampler_;
};

/// Lists the rules, terms and quantities. Rules that share a constraint share its time equally. Slow ones get advice.
std::vector<Statistics::Rule> rule_statistics(const compiler::Compilation& compilation,
                                              const std::map<int, double>& shares);

}  // namespace seqcp::solver
