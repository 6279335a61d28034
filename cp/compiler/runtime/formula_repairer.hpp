#pragma once

#include "cp/compiler/runtime/formula_tracker.hpp"

namespace seqcp::compiler {

/// Mends the rules that a `FormulaTracker` finds broken, and lowers its costs, by changing variables other than routes.
class FormulaRepairer : public RouteConstraint, public RouteRepairer {
 public:
  FormulaRepairer(RouteState& state, const FormulaIndex& index, const FormulaTracker& tracker);

  void propose(const Domain& domain, std::span<const int> visits, std::vector<Adjustment>& adjustments) override;
  bool adjust(Domain& domain, const Adjustment& adjustment, std::vector<int>& routes, bool& loosened) override;
  void escalate(Domain& domain, std::vector<int>& culprits) override;
  void describe(Structure& structure) const override;

 private:
  bool is_time(int address) const { return index_.variable_of(*index_.watch(address)).timing != nullptr; }
  void propose_values(const Domain& domain, int address, double step, std::vector<Adjustment>& adjustments);

  const Grounding& grounding_;
  const FormulaIndex& index_;
  const FormulaTracker& tracker_;
  std::vector<int> global_addresses_;  // of the values that belong to no visit
  bool has_leg_times_ = false;
  std::size_t turn_ = 0;  // varies the proposals from call to call
};

}  // namespace seqcp::compiler
