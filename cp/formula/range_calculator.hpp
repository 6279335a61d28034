#pragma once

#include <array>
#include <functional>
#include <vector>

#include "cp/formula/decisions.hpp"
#include "cp/formula/range.hpp"

namespace seqcp::compiler {

/// Bounds formulas over all the plans of a domain.
class RangeCalculator {
 public:
  /// Without a domain, variables range over their declared bounds, and formulas may read no other decision.
  RangeCalculator(const Formulas& formulas, const NodeMap& node_map, const Addresses* state_addresses,
                  const Domain* domain);

  Range range(Id id);
  /// Calls `visit` with each element that an aggregate may have, and whether it is sure to have it. Returns false if it
  /// may have others too.
  bool each_element(const Formula& aggregate, const std::function<void(Id element, bool certain)>& visit);

  std::array<double, most_slots> slots{};
  /// By quantity, then node. The caller fills them for the nodes of fixed routes.
  std::vector<std::vector<Range>> quantities;
  /// By variable, or empty: whether its declared high bounds are waived.
  std::vector<bool> unbounded;

 private:
  Range strict(const Formula& formula);
  Range aggregate(const Formula& formula);
  Range balance(const Formula& formula);
  Range decision(const Formula& formula, int a, int b);
  Range variable(int variable, int cell) const;
  double load_on_fixed_route(const Formula& load, int node) const;
  Range of_open_visit(const Formula& formula, int node) const;
  Range of_pair(const Formula& formula, int a, int b) const;
  /// Whether the node is served in every plan of the domain, or in none.
  bool presence_known(int node) const;

  const Formulas& formulas_;
  const NodeMap& node_map_;
  const Addresses* state_addresses_;
  const Domain* domain_;
  Decisions as_placed_;
};

}  // namespace seqcp::compiler
