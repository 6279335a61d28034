#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "cp/compiler/runtime/formula_index.hpp"
#include "cp/formula/calculator.hpp"
#include "cp/formula/range_calculator.hpp"

namespace seqcp::compiler {

/// What a compilation leaves for its constraints to read.
struct Grounding {
  Grounding(const Instance& instance, const Options& options)
      : node_map(instance), formulas(instance, options.poll), blueprint(draw_blueprint(formulas, node_map, options)) {}

  NodeMap node_map;
  Formulas formulas;
  Blueprint blueprint;
  Addresses addresses;
};

/// A domain's routes as they stand, for a `Calculator`.
struct Placed : Decisions {
  const double* known(Id id) const {
    return part_of != nullptr && part_of[id] >= 0 ? part_values + part_of[id] : nullptr;
  }

  const int* part_of = nullptr;
  const double* part_values = nullptr;
};

/// All rules and costs that no route constraint took, and the model's quantities.
///
/// Local search reads them on the routes as they stand, after each trial insertion, and only those that the change can
/// affect. A broken rule has a price there, since a later insertion may mend it. `filter` reads them over ranges.
///
/// It keeps scratch data, so each thread needs its own.
class FormulaConstraint : public RouteConstraint {
 public:
  FormulaConstraint(RouteState& state, const Grounding& grounding);

  bool filter(Domain& domain, CostBound& bound) const override;
  bool update(Domain& domain, const Change& change) const override;
  void narrow(const Domain& domain, const Candidate& candidate, std::span<Stretch> stretches) const override;
  void price(const Domain& domain, const Candidate& candidate, std::span<const Stretch> stretches) const override;
  void propose(const Domain& domain, std::span<const int> visits, std::vector<Adjustment>& adjustments) const override;
  bool adjust(Domain& domain, const Adjustment& adjustment, std::vector<int>& routes, bool& loosened) const override;
  void escalate(Domain& domain, std::vector<int>& culprits) const override;
  void describe(Structure& structure) const override;

  /// With routes and whole-number variables fixed: a formula that the chosen times break, or that costs more than its
  /// bound, and the times that it reads.
  struct Discrepancy {
    bool broken = false;
    std::vector<int> addresses;        // of the times
    std::vector<int> cheaper_later;    // those of `addresses` whose latest time costs less than their earliest
    std::vector<Adjustment> remedies;  // new values for single times that bring it nearer to holding
  };
  std::optional<Discrepancy> find_discrepancy(Domain& domain) const;
  const FormulaIndex& index() const { return index_; }

 private:
  using Item = FormulaIndex::Item;
  struct Scratch {
    std::vector<std::uint64_t> item_stamps;
    std::vector<std::uint64_t> route_stamps;
    std::uint64_t stamp = 0;
    std::vector<int> routes;
    std::vector<int> parts;  // a heap
    std::vector<int> wholes;
    std::vector<double> trouble;
    std::size_t turn = 0;
    /// By two requests: one bit for each order of their visits in which their rules have been seen to hold.
    std::vector<std::vector<std::uint64_t>> harmless_orders;
  };

  /// A broken rule's amount follows its distance while that is small, and keeps a slope whatever the rule's unit.
  static constexpr double knee = 30;
  static double amount_for(double distance) { return 1 + knee * std::log1p(distance / knee); }
  static double distance_for(double amount) { return knee * std::expm1((amount - 1) / knee); }

  Calculator<Placed> calculator(const Domain& domain, bool with_parts) const;
  bool is_decoded(const FormulaIndex::Watch& watch) const {
    return grounding_.blueprint.variables[watch.variable].is_decoded(watch.cell);
  }
  int broken_count(const Domain& domain) const { return static_cast<int>(domain.state()[address::broken]); }
  int broken_item(const Domain& domain, int index) const { return static_cast<int>(domain.state()[broken_ + index]); }

  void reset(Domain& domain) const;
  void reset_variables(Domain& domain, std::span<const int> removed) const;
  void wake(int item) const;
  void wake_all(const std::vector<int>& items) const;
  void touch(int route) const;
  void wake_for_visits(const Domain& domain, const Change& change) const;
  void wake_for_pairs(const Domain& domain, int request, int route) const;
  void wake_for_variables(const Domain& domain, std::size_t state_mark) const;
  void wake_for_routes(const Domain& domain) const;
  void carry_quantities(Domain& domain, std::span<const int> routes) const;
  bool carry_along(Domain& domain, Calculator<Placed>& values, int route) const;
  bool reread(Domain& domain, Calculator<Placed>& values, int item) const;
  void set_penalty(Domain& domain, int item, double amount, double weight) const;

  void bound_quantities(const Domain& domain, RangeCalculator& ranges) const;
  void fix_unused_variables(Domain& domain) const;

  void list_routes(const Domain& domain, const Item& item, std::vector<int>& routes) const;
  void weigh_trouble(const Domain& domain, const Candidate& candidate) const;
  void list_addresses(const Domain& domain, const Item& item, std::vector<int>& addresses) const;
  bool is_cheaper_later(const Domain& domain, const Item& cost, int address) const;
  void propose_shifts(const Domain& domain, const Item& item, bool with_parts,
                      std::vector<Adjustment>& adjustments) const;
  void propose_values(const Domain& domain, int address, double step, std::vector<Adjustment>& adjustments) const;

  const Grounding& grounding_;
  FormulaIndex index_;
  std::vector<int> whole_per_visit_;  // the variables that an insertion starts afresh
  std::vector<int> polishable_;       // addresses that belong to no visit
  bool has_leg_times_;
  int values_;
  int weights_;
  int broken_;           // the broken rules, as many as `address::broken` says
  int place_in_broken_;  // by item
  mutable Scratch scratch_;
};

}  // namespace seqcp::compiler
