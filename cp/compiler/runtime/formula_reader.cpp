#include "cp/compiler/runtime/formula_reader.hpp"

#include "cp/compiler/pass/leg_codes.hpp"
#include "cp/formula/pair_condition.hpp"
#include "propagators/core/activity.hpp"
#include "propagators/core/tuning.hpp"

namespace seqcp::compiler {

using tuning::formulas::penalty_knee;

double penalty_for(double violation) { return 1 + penalty_knee * std::log1p(violation / penalty_knee); }

double violation_behind(double penalty) { return penalty_knee * std::expm1((penalty - 1) / penalty_knee); }

FormulaReader::FormulaReader(const FormulaIndex& index, int values)
    : index_(index), formulas_(index.grounding.formulas), values_(values), sums_(index.grounding) {
  for (int item = 0; item < std::ssize(index.items); ++item) {
    readings_.push_back(reading_of(item));
    first_test_.push_back(static_cast<int>(tests_.size()));
    if (index.items[item].role == FormulaIndex::Item::Role::rule && !index.items[item].children.empty())
      add_tests(index.items[item].piece.formula);
  }
  first_test_.push_back(static_cast<int>(tests_.size()));
}

FormulaReader::Reading FormulaReader::reading_of(int item) {
  const FormulaIndex::Item& own = index_.items[item];
  const Formula& formula = formulas_[own.piece.formula];
  Reading reading{.op = formula.op, .label = own.piece.label};
  if (own.role != FormulaIndex::Item::Role::part) {
    if (own.role == FormulaIndex::Item::Role::rule && find_balance(formula, reading)) reading.kind = Kind::balance;
  } else if (own.tier > 0) {
    reading.kind = Kind::tree;
    reading.constant = empty_aggregate(formula.op);
    auto data = data_calculator(formulas_);
    for (const Id element : index_.part_of[own.piece.formula] == item ? formula.args : std::span<const Id>()) {
      if (!formulas_[element].decided) reading.constant = accumulate(formula.op, reading.constant, data.value(element));
    }
  } else if (const std::optional<int> sum = sums_.add(own.piece.formula)) {
    reading.kind = Kind::sum;
    reading.ref = *sum;
  } else if (find_cell(formula, reading)) {
    reading.kind = Kind::cell;
  }
  const LegCodes* codes = index_.grounding.blueprint.leg_codes.get();
  const bool is_own_part = own.role != FormulaIndex::Item::Role::part && index_.part_of[own.piece.formula] >= 0;
  if (reading.kind == Kind::formula && !is_own_part && codes != nullptr && codes->has_loop(own.piece.formula))
    reading.kind = Kind::loop;
  return reading;
}

double FormulaReader::value_by_code(const Domain& domain, int item) const {
  return index_.grounding.blueprint.leg_codes->value_of_loop(index_.grounding, domain,
                                                             index_.items[item].piece.formula);
}

bool FormulaReader::find_cell(const Formula& formula, Reading& reading) const {
  if (!formula.is(Op::variable) || !formulas_.is_constant(formula.args[0])) return false;
  const NodeMap& node_map = index_.grounding.node_map;
  const int cell = static_cast<int>(formulas_[formula.args[0]].value);
  const std::vector<int> nodes = node_map.nodes_of(formula.ref, cell);
  if (!node_map.families_of(formula.ref).empty() && nodes.size() != 1) return false;
  const Addresses::Variable& variable = index_.grounding.addresses.variables[formula.ref];
  reading.node = nodes.empty() ? none : nodes.front();
  reading.ref = variable.value + (variable.by_node ? reading.node : cell);
  return true;
}

bool FormulaReader::find_balance(const Formula& rule, Reading& reading) {
  if (!rule.is(Op::less_equal) || !formulas_.is_constant(rule.args[0]) ||
      formulas_[rule.args[1]].form != Formula::Form::balance)
    return false;
  Balance balance;
  for (const Id element : formulas_[rule.args[1]].args) {
    if (index_.part_of[element] < 0 && !formulas_.is_constant(element)) return false;
    balance.parts.push_back(index_.part_of[element]);
    balance.constants.push_back(formulas_[element].value);
  }
  reading.constant = formulas_[rule.args[0]].value;
  reading.ref = static_cast<int>(balances_.size());
  balances_.push_back(std::move(balance));
  return true;
}

/// One test for each thing that must be so for the rule to break, if it is a `used` or compares up to two parts.
void FormulaReader::add_tests(Id rule) {
  std::vector<Literal> literals;
  list_literals(formulas_, rule, false, literals);
  for (const Literal& literal : literals) {
    const Formula& formula = formulas_[literal.formula];
    LinearForm form;
    double sign = 1;
    if (formula.is(literal.value ? Op::less : Op::less_equal)) {
      form = difference_of(formulas_, formula);
      sign = literal.value ? -1 : 1;
    } else if (formula.is(Op::used) && literal.value) {
      form.parts = {{literal.formula, 1}};
    }
    const auto is_kept = [&](const LinearForm::Part& part) { return index_.part_of[part.formula] >= 0; };
    if (form.parts.empty() || form.parts.size() > 2 || !form.sane() || !std::ranges::all_of(form.parts, is_kept))
      continue;
    const LinearForm::Part first = form.parts.front();
    const LinearForm::Part last = form.parts.back();
    tests_.push_back({{index_.part_of[first.formula], index_.part_of[last.formula]},
                      {sign * first.weight, form.parts.size() == 2 ? sign * last.weight : 0},
                      -sign * form.constant});
  }
}

double FormulaReader::read_part(const Domain& domain, const Change& change, Calculator<Placed>& values,
                                int part) const {
  const Reading& reading = readings_[part];
  set_activity(reading.label);
  switch (reading.kind) {
    case Kind::cell:
      return reading.node == none || domain.routes().served(reading.node) ? domain.state()[reading.ref] : absent;
    case Kind::sum: return sums_.after(domain.routes(), change, reading.ref, kept(domain, part));
    case Kind::tree: return fold(part, [&](int child) { return kept(domain, child); });
    case Kind::loop: return value_by_code(domain, part);
    default: return values.fresh_value(index_.items[part].piece.formula);
  }
}

/// An insertion shifts all the times of a route, so one pass over a balance's events is quicker than a tree of them.
double FormulaReader::read_root(const Domain& domain, Calculator<Placed>& values, int item) {
  const Reading& reading = readings_[item];
  set_activity(reading.label);
  if (reading.kind == Kind::loop) {
    const double value = value_by_code(domain, item);
    const FormulaIndex::Item& own = index_.items[item];
    if (own.role == FormulaIndex::Item::Role::cost) return is_absent(value) ? 0 : own.piece.weight * value;
    if (value != 0) return 0;
  }
  if (reading.kind != Kind::balance) return calculate_root(values, item);
  Balance& balance = balances_[reading.ref];
  const double* kept_values = domain.state().from(values_);
  const auto argument = [&](std::size_t index) {
    return *(balance.parts[index] < 0 ? &balance.constants[index] : kept_values + balance.parts[index]);
  };
  const auto events = balance.ledger.in_order(balance.parts.size() / 2, [&](std::size_t event) {
    return Event{argument(2 * event), argument(2 * event + 1)};
  });
  const double miss = overdraft(events, reading.constant);
  return miss > 0 ? penalty_for(miss) : 0;
}

}  // namespace seqcp::compiler
