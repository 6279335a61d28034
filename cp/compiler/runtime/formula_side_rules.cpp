#include "cp/compiler/runtime/formula_side_rules.hpp"

#include <algorithm>

#include "cp/formula/support.hpp"
#include "propagators/core/tuning.hpp"

namespace seqcp::compiler {

namespace {

class FormulaSideRules : public SideRules {
 public:
  FormulaSideRules(const Grounding& grounding, std::vector<DecodedItem> items)
      : grounding_(grounding), items_(std::move(items)), rules_of_(items_.size()), known_(items_.size()) {
    std::map<VariableCell, int> item_of;
    for (int item = 0; item < std::ssize(items_); ++item) {
      for (const VariableCell cell : items_[item].cells) item_of[cell] = item;
    }
    for (const Blueprint::VariableDomain& declared : grounding.blueprint.variables)
      values_.emplace_back(declared.low.size());
    for (const Piece& rule : grounding.blueprint.rules) add(rule.formula, item_of);
  }

  bool empty() const { return rules_.empty(); }
  bool concern(int item) const override { return !rules_of_[item].empty(); }
  void forget(int item) override { known_[item] = 0; }
  void forget_all() override { std::ranges::fill(known_, 0); }

  double miss(int item, std::span<const int> values) override {
    known_[item] = 1;
    for (auto value = values.begin(); const auto [variable, index] : items_[item].cells)
      values_[variable][index] = *value++;
    // Items that have values are served, and share a route.
    auto calculator = supposing(grounding_.formulas, [&](const Formula& decision, double index, double /*other*/) {
      return decision.op == Op::variable ? values_[decision.ref][static_cast<int>(index)] : 1;
    });
    for (const int index : rules_of_[item]) {
      const Rule& rule = rules_[index];
      if (std::ranges::any_of(rule.items, [&](int other) { return known_[other] == 0; })) continue;
      if (calculator.value(rule.formula) == 0) return std::max(tolerance, calculator.distance(rule.formula));
    }
    return 0;
  }

 private:
  struct Rule {
    Id formula;
    std::vector<int> items;
  };

  void add(Id formula, const std::map<VariableCell, int>& item_of) {
    const Support support = support_of(grounding_.formulas, grounding_.node_map, formula);
    if (!support.places.empty() || !support.routes.empty() || support.anything || support.unnamed_variables) return;
    std::set<int> items;
    std::set<int> visits;
    for (const auto& [variable, index] : support.cells) {
      const auto found = item_of.find({variable, index});
      if (found == item_of.end()) return;
      items.insert(found->second);
      visits.insert(items_[found->second].visit);
    }
    if (items.empty() || items.size() > tuning::formulas::most_side_rule_items ||
        !std::ranges::includes(visits, support.members))
      return;
    bool reads_route = false;
    for_each_part(grounding_.formulas, formula, [&](Id part) {
      reads_route =
          reads_route || grounding_.formulas[part].is(Op::vehicle) || grounding_.formulas[part].is(Op::before);
    });
    if (reads_route) return;
    for (const int item : items) rules_of_[item].push_back(static_cast<int>(rules_.size()));
    rules_.push_back({formula, {items.begin(), items.end()}});
  }

  const Grounding& grounding_;
  std::vector<DecodedItem> items_;
  std::vector<Rule> rules_;
  std::vector<std::vector<int>> rules_of_;
  std::vector<char> known_;
  std::vector<std::vector<double>> values_;  // by variable, then cell
};

}  // namespace

std::shared_ptr<SideRules> side_rules_for(const Grounding& grounding, const std::vector<DecodedItem>& items) {
  auto rules = std::make_shared<FormulaSideRules>(grounding, items);
  return rules->empty() ? nullptr : rules;
}

}  // namespace seqcp::compiler
