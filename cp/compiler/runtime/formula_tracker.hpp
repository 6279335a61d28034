#pragma once

#include <memory>

#include "cp/compiler/runtime/formula_screen.hpp"
#include "propagators/core/route_constraint.hpp"

namespace seqcp::compiler {

/// Evaluates the formulas incrementally for local search: after each trial insertion it reads again only those that
/// the change can affect. A broken rule adds a penalty instead of failing, since a later insertion may mend it.
class FormulaTracker : public RouteConstraint, public RouteTracker {
 public:
  FormulaTracker(RouteState& state, const FormulaIndex& index);

  bool update(Domain& domain, const Change& change) override;
  Screens screens() const override {
    const bool has_rules = !grounding_.blueprint.rules.empty();
    return {.narrow = has_rules, .price = has_rules || !screen_.empty()};
  }
  void narrow(const Domain& domain, const Candidate& candidate, std::span<Stretch> stretches) override;
  void price(const Domain& domain, const Candidate& candidate, std::span<const Stretch> stretches) override;
  void describe(Structure& structure) const override;

  /// The routes as they stand, with the values that are kept for parts.
  Placed placed(const Domain& domain) const {
    return {grounding_.decisions(domain), index_.part_of.data(), domain.state().from(values_)};
  }
  int broken_count(const Domain& domain) const { return static_cast<int>(domain.state()[broken_count_]); }
  int broken_item(const Domain& domain, int index) const { return static_cast<int>(domain.state()[broken_ + index]); }
  /// How far a broken rule is from holding, in its own unit.
  double violation(const Domain& domain, int item) const;
  void raise_weight(Domain& domain, int item, double step) const {
    set_penalty(domain, item, domain.state()[values_ + item], domain.state()[weights_ + item] + step);
  }
  /// The integer variables with a value for each visit, which a removal resets.
  const std::vector<int>& visit_variables() const { return visit_variables_; }

 private:
  using Item = FormulaIndex::Item;

  void reset(Domain& domain);
  void reset_variables(Domain& domain, std::span<const int> removed) const;
  void wake(int item);
  void wake_all(const std::vector<int>& items);
  void touch(int route);
  void wake_for_visits(const Domain& domain, const Change& change);
  void wake_for_pairs(const Domain& domain, int request, int route);
  void wake_for_variables(const Domain& domain, std::size_t state_mark);
  void wake_for_routes(const Domain& domain);
  void wake_for_neighbours(const Domain& domain, const Change& change);
  void reread_parts(Domain& domain, const Change& change, Calculator<Placed>& values);
  bool reread_root(Domain& domain, const Change& change, Calculator<Placed>& values, int item);
  void set_penalty(Domain& domain, int item, double amount, double weight) const;
  void estimate_relief(const Domain& domain, const Candidate& candidate, bool for_prices);

  const Grounding& grounding_;
  const FormulaIndex& index_;
  std::vector<int> visit_variables_;
  int values_;
  int weights_;
  int broken_count_;
  int broken_;                             // the broken rules
  int place_in_broken_;                    // by item
  std::unique_ptr<FormulaReader> reader_;  // the screen refers to it, and the tracker may be moved
  FormulaScreen screen_;

  std::uint64_t stamp_ = 0;  // of this update; an item or a route that has it is queued already
  struct Entry {
    std::uint64_t stamp = 0;
    std::size_t queue = 0;
  };
  std::vector<Entry> entries_;  // by item
  std::vector<std::uint64_t> route_stamps_;
  std::vector<int> routes_;
  std::vector<std::vector<int>> queues_;  // the parts by depth, and last the rules and costs
  std::vector<double> relief_;
  /// Beside `FormulaIndex::by_pair`: one bit for each order of their visits in which their rules have been seen to
  /// hold.
  std::vector<std::vector<std::uint64_t>> harmless_orders_;
};

}  // namespace seqcp::compiler
