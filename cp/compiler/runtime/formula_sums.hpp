#pragma once

#include <map>
#include <optional>
#include <vector>

#include "cp/compiler/recognise/leg_tables.hpp"
#include "cp/compiler/runtime/grounding.hpp"
#include "propagators/core/route_constraint.hpp"

namespace seqcp::compiler {

/// The aggregates of data over a route's stops, and the sums of data over its legs. An insertion adds its own terms to
/// the old value. A removal reads the route again, which also clears what rounding has added up to.
class RouteSums {
 public:
  explicit RouteSums(const Grounding& grounding) : grounding_(grounding) {}

  /// Numbers the formula, if it is such a sum or a `used`.
  std::optional<int> add(Id id);

  int route_of(int sum) const { return sums_[sum].route; }
  bool over_legs(int sum) const { return static_cast<bool>(sums_[sum].legs); }
  double after(const Routes& routes, const Change& change, int sum, double old_value) const;
  /// The value once a visit has joined the route. Of a sum over legs, the gap is read too.
  double with_visit(const Routes& routes, int sum, double value, int visit, int gap) const;
  /// What the visit adds to a sum over legs in each gap of the stretch, before its weight.
  void list_detours(const Routes& routes, int sum, int visit, const Stretch& stretch,
                    std::vector<double>& detours) const;

 private:
  struct Sum {
    Op op = Op::sum;
    int route = 0;
    Id loop = -1;                   // -1 for `used`
    const double* terms = nullptr;  // by node, unless they are worked out on demand
    Matrix legs = {};
    double weight = 1;  // of the legs
  };

  const double* store_terms(const Formula& loop);
  bool find_legs(const Formula& loop, Sum& sum);
  double term(const Sum& sum, int visit) const;
  double afresh(const Routes& routes, const Sum& sum) const;

  const Grounding& grounding_;
  std::vector<Sum> sums_;
  std::map<std::pair<int, Id>, std::vector<double>> terms_;  // by family and element
  std::set<std::pair<int, Id>> tabulated_;                   // likewise
  std::unique_ptr<LegTables> leg_tables_ = std::make_unique<LegTables>();
};

}  // namespace seqcp::compiler
