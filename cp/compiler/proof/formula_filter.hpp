#pragma once

#include <optional>

#include "cp/compiler/runtime/formula_index.hpp"
#include "cp/formula/range_calculator.hpp"
#include "propagators/core/route_constraint.hpp"

namespace seqcp::compiler {

/// Evaluates the formulas over ranges, for Gecode's search engines.
class FormulaFilter : public RouteConstraint, public RouteFilter {
 public:
  FormulaFilter(RouteState& /*state*/, const FormulaIndex& index)
      : RouteConstraint(Stage::formula), grounding_(index.grounding), index_(index) {}

  bool filter(Domain& domain, CostBound& bound) override;
  bool has_cost() const override { return !grounding_.blueprint.costs.empty(); }

  /// With routes and integer variables fixed: a formula that the chosen times break, or that costs more than its
  /// bound, and the times that it reads.
  struct Discrepancy {
    bool broken = false;
    std::vector<int> addresses;        // of the times
    std::vector<int> cheaper_later;    // those of `addresses` whose latest time costs less than their earliest
    std::vector<Adjustment> remedies;  // new values for single times that bring it nearer to holding
  };
  std::optional<Discrepancy> find_discrepancy(Domain& domain);
  const FormulaIndex& index() const { return index_; }

 private:
  using Item = FormulaIndex::Item;

  void bound_quantities(const Domain& domain, RangeCalculator& ranges) const;
  void fix_unused_variables(Domain& domain) const;

  const Grounding& grounding_;
  const FormulaIndex& index_;
  std::size_t turn_ = 0;  // for `propose_shifts`
};

}  // namespace seqcp::compiler
