#include "cp/compiler/normalise/bounding_variables.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "cp/compiler/normalise/value_rewrites.hpp"
#include "cp/formula/support.hpp"

namespace seqcp::compiler {

namespace {

bool is_integral(const Formulas& formulas, Id id) {
  const Formula& formula = formulas[id];
  if (formula.is(Op::constant)) return formula.value == std::floor(formula.value);
  if (formula.is(Op::variable)) return formulas.instance().program->variables[formula.ref].type.kind != Kind::real;
  const bool keeps_integers = formula.is(Op::add) || formula.is(Op::subtract) || formula.is(Op::multiply) ||
                              formula.is(Op::negate) || formula.op == Op::sum;
  return keeps_integers && std::ranges::all_of(formula.args, [&](Id arg) { return is_integral(formulas, arg); });
}

class BoundingVariables {
 public:
  BoundingVariables(Rewriting& rewriting, std::vector<Piece>& rules, std::vector<Piece>& costs)
      : rewriting_(rewriting), formulas_(rewriting.formulas), rules_(rules), costs_(costs), seen_(formulas_.size()) {}

  void define() {
    for (const Piece& cost : costs_) read_cost(cost.formula, cost.weight);
    for (const std::vector<QuantityFormulas>& by_route : rewriting_.blueprint.quantities) {
      for (const QuantityFormulas& quantity : by_route) {
        for (const Id id : {quantity.start, quantity.step}) refuse_reads(id);
      }
    }
    if (bounds_.empty()) return;
    std::vector<std::size_t> possible;
    for (std::size_t rule = 0; rule < rules_.size(); ++rule) {
      if (read_rule(rules_[rule].formula)) possible.push_back(rule);
    }
    std::erase_if(bounds_, [&](const auto& entry) { return is_refused(entry.first); });
    for (const std::size_t rule : possible) note_bound(rule);
    std::map<Id, Id> values;
    for (const auto& [cell, pieces] : bounds_) {
      if (!pieces.empty() && !is_refused(cell)) values.emplace(cell, define_cell(cell, pieces));
    }
    if (values.empty()) return;
    ValueRewrites rewrites(rewriting_);
    for (Piece& cost : costs_) {
      const Id replaced = substitute(formulas_, cost.formula, [&](Id part) {
        const auto value = values.find(part);
        return value == values.end() ? std::nullopt : std::optional(value->second);
      });
      if (replaced != cost.formula) cost.formula = rewrites.without_idle_guard(Op::sum, rewrites.simplify(replaced));
    }
    std::erase_if(rules_, [](const Piece& rule) { return rule.formula < 0; });
  }

 private:
  bool is_cell(Id id) const { return formulas_[id].is(Op::variable) && formulas_.is_constant(formulas_[id].args[0]); }
  bool is_refused(Id cell) const {
    return refused_cells_.contains(cell) || refused_variables_.contains(formulas_[cell].ref) ||
           rewriting_.node_map.families_of(formulas_[cell].ref).size() > 1;
  }

  void refuse_reads(Id id) {
    if (id < 0 || seen_[id] || !formulas_[id].decided) return;
    seen_[id] = true;
    if (is_cell(id)) refused_cells_.insert(id);
    if (!is_cell(id) && formulas_[id].is(Op::variable)) refused_variables_.insert(formulas_[id].ref);
    for (const Id arg : formulas_[id].args) refuse_reads(arg);
  }

  void read_cost(Id id, double weight) {
    const LinearForm form = rewriting_.linear(id, weight);
    if (!form.sane() || !std::isfinite(form.constant)) return refuse_reads(id);
    for (const auto [part, own] : form.parts) {
      const Formula& formula = formulas_[part];
      if (own > 0 && is_cell(part)) {
        bounds_.try_emplace(part);
      } else if (own > 0 && (formula.is(Op::sum) || formula.is(Op::maximum) || formula.is(Op::greatest))) {
        for (const Id arg : formula.args) read_cost(arg, own);
      } else {
        refuse_reads(part);
      }
    }
  }

  /// Returns whether the rule may be a lower bound on a cell. Loads and quantities are not at hand once a plan is made.
  bool read_rule(Id id) {
    const LinearForm form = formulas_[id].is(Op::less_equal) ? difference_of(formulas_, formulas_[id]) : LinearForm();
    const auto is_bounded = [&](const LinearForm::Part& part) {
      return part.weight < 0 && bounds_.contains(part.formula);
    };
    bool bounds = form.sane() && form.constant < infinity && std::ranges::any_of(form.parts, is_bounded);
    if (bounds) {
      for_each_part(formulas_, id, [&](Id part) {
        bounds = bounds && formulas_[part].op != Op::load && formulas_[part].op != Op::quantity;
      });
    }
    if (!bounds) refuse_reads(id);
    for (const LinearForm::Part& part : form.parts) {
      if (!is_bounded(part)) refuse_reads(part.formula);
    }
    return bounds;
  }

  void note_bound(std::size_t rule) {
    std::vector<Id> cells;
    for (const LinearForm::Part& part : difference_of(formulas_, formulas_[rules_[rule].formula]).parts) {
      if (!bounds_.contains(part.formula)) continue;
      cells.push_back(part.formula);
      // Rounding up a quotient would not match the comparison's tolerance.
      if (is_integral(formulas_, part.formula) && !is_flag(part.formula) && part.weight != -1)
        refused_cells_.insert(part.formula);
    }
    if (cells.size() == 1) bounds_[cells[0]].push_back(rule);
    if (cells.size() > 1) refused_cells_.insert(cells.begin(), cells.end());
  }

  Range range_of(Id cell) { return rewriting_.ranges.of(cell); }
  bool is_flag(Id cell) { return is_integral(formulas_, cell) && range_of(cell).low == 0 && range_of(cell).high == 1; }

  /// The least value of the cell that the rule allows.
  Id least_under(Id rule, Id cell) {
    LinearForm form = difference_of(formulas_, formulas_[rule]);
    const double weight = -std::ranges::find(form.parts, cell, &LinearForm::Part::formula)->weight;
    std::erase(form.parts, LinearForm::Part{cell, -weight});
    if (is_flag(cell))
      return formulas_.make(Op::less, {formulas_.constant(0), rewriting_.formula_of(form)},
                            static_cast<int>(Kind::real));
    for (LinearForm::Part& part : form.parts) part.weight /= weight;
    form.constant /= weight;
    const Id least = rewriting_.formula_of(form);
    return is_integral(formulas_, cell) && !is_integral(formulas_, least) ? formulas_.make(Op::ceil, {least}) : least;
  }

  Id guard_of(int node) {
    return node < rewriting_.node_map.visits() ? rewriting_.served(node)
                                               : rewriting_.used(rewriting_.node_map.route_of_end(node));
  }

  /// In a form that the recognisers of lateness and makespans know, where there is one.
  Id greatest_of(Id cell, std::vector<Id> leasts, int node) {
    const double low = range_of(cell).low;
    const Id floor = formulas_.constant(low);
    const auto needs = leasts.size() == 1 ? rewriting_.presence(leasts[0]) : std::nullopt;
    const auto is_above_floor = [&](Id least) { return rewriting_.ranges.of(least).low >= low; };
    if (needs && (needs == rewriting_.presence(cell) || (node == none && needs->size() == 1))) {
      const Id value = is_above_floor(leasts[0]) ? leasts[0] : formulas_.make(Op::greatest, {floor, leasts[0]});
      return node != none || needs->empty() ? value
                                            : formulas_.make(Op::choose, {guard_of(needs->front()), value, floor});
    }
    if (std::ranges::none_of(leasts,
                             [&](Id least) { return is_above_floor(least) && rewriting_.always_present(least); }))
      leasts.push_back(floor);
    const Id value = formulas_.make(Op::maximum, std::move(leasts));
    return node == none ? value : formulas_.make(Op::choose, {guard_of(node), value, formulas_.constant(absent)});
  }

  Id define_cell(Id cell, const std::vector<std::size_t>& pieces) {
    const int node = node_read_by(formulas_, rewriting_.node_map, formulas_[cell], 0);
    const double high = range_of(cell).high;
    std::vector<Id> leasts;
    for (const std::size_t piece : pieces) {
      Id& rule = rules_[piece].formula;
      leasts.push_back(least_under(rule, cell));
      rule = substitute(formulas_, rule,
                        [&](Id part) { return part == cell ? std::optional(formulas_.constant(high)) : std::nullopt; });
      if (node != none && !never_false(formulas_, rewriting_.if_false(guard_of(node), rule)))
        rule = formulas_.make(Op::logical_or, {rewriting_.negation(guard_of(node)), rule});
      if (high == infinity || never_false(formulas_, rule)) rule = -1;
    }
    const Id value = greatest_of(cell, std::move(leasts), node);
    const int variable = formulas_[cell].ref;
    const int index = static_cast<int>(formulas_[formulas_[cell].args[0]].value);
    Blueprint::VariableDomain& declared = rewriting_.blueprint.variables[variable];
    declared.high[index] = declared.low[index];
    rewriting_.blueprint.defined.push_back({variable, index, value});
    return value;
  }

  Rewriting& rewriting_;
  Formulas& formulas_;
  std::vector<Piece>& rules_;
  std::vector<Piece>& costs_;
  std::map<Id, std::vector<std::size_t>> bounds_;  // by a cell that costs prefer low: the rules that bound it
  std::set<Id> refused_cells_;
  std::set<int> refused_variables_;
  std::vector<bool> seen_;
};

}  // namespace

void define_bounding_variables(Rewriting& rewriting, std::vector<Piece>& rules, std::vector<Piece>& costs) {
  if (rewriting.options.given == nullptr && rewriting.options.custom_rules.empty())
    BoundingVariables(rewriting, rules, costs).define();
}

}  // namespace seqcp::compiler
