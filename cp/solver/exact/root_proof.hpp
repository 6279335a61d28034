#pragma once

#include <memory>
#include <optional>

#include "cp/compiler/runtime/formula_constraint.hpp"
#include "cp/compiler/runtime/model_space.hpp"
#include "propagators/packing/layout_search.hpp"
#include "search/engine/budget.hpp"

namespace seqcp::solver {

/// What can be proved of a project or a packing beside the search tree. It holds the root against each new cost limit.
/// For a lone sequence's boxes it also searches for a layout that heeds no other rule: if there is none, there is no
/// plan.
class RootProof {
 public:
  RootProof(const compiler::Grounding& grounding, std::unique_ptr<compiler::ModelSpace> root);

  /// Goes on until it has spent so many nodes in all. It gives a solved space if a layout keeps the other rules too.
  std::unique_ptr<compiler::ModelSpace> run(const Budget& budget, std::int64_t last_node);

  /// Whether no plan is within the cost limit.
  bool refuted() const { return refuted_; }
  /// Whether its search is still going, and no formula can object to what it finds.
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
  std::vector<Box> boxes_;     // beside them, as the ceiling leaves them
  std::optional<LayoutSearch> search_;
  std::int64_t work_ = 0;
  bool refuted_ = false;
};

}  // namespace seqcp::solver
