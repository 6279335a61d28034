#pragma once

#include <memory>
#include <optional>

#include "cp/compiler/runtime/grounding.hpp"
#include "cp/compiler/runtime/model_space.hpp"
#include "propagators/packing/layout_search.hpp"
#include "search/engine/budget.hpp"

namespace seqcp::solver {

/// Proofs for a project or a packing that run beside the search tree. It propagates each new cost limit at the root.
/// For the boxes of a single sequence it also searches for a layout that ignores all other rules: if there is none,
/// there is no plan.
class RootProof {
 public:
  RootProof(const compiler::Grounding& grounding, std::unique_ptr<compiler::ModelSpace> root);

  /// Runs until `nodes()` reaches `last_node`. Returns a solved space if a layout also satisfies the other rules.
  std::unique_ptr<compiler::ModelSpace> run(const Budget& budget, std::int64_t last_node);

  /// Whether no plan is within the cost limit.
  bool refuted() const { return refuted_; }
  /// Whether its layout search is still running and will settle the proof alone, as no other rule or cost remains.
  bool will_decide() const;
  std::int64_t nodes() const;

 private:
  void follow_limit();
  void start_search(double ceiling);
  std::unique_ptr<compiler::ModelSpace> solve_with(const std::vector<Spot>& spots, const Budget& budget) const;

  const compiler::Blueprint& blueprint_;
  std::unique_ptr<compiler::ModelSpace> root_;
  std::optional<double> limit_;
  std::optional<double> ceiling_;
  std::vector<int> required_;  // boxes
  std::vector<Box> boxes_;     // the same boxes, limited to the ceiling
  std::optional<LayoutSearch> search_;
  std::int64_t work_ = 0;
  bool refuted_ = false;
};

}  // namespace seqcp::solver
