#include "cp/formula/infinities.hpp"

#include "propagators/core/tuning.hpp"

namespace seqcp::compiler {

namespace {

Infinities infinities_of(double value) {
  return {std::isinf(value) && value > 0, std::isinf(value) && value < 0, value < 0};
}

Infinities infinities_of(std::span<const double> values) {
  Infinities found;
  for (const double value : values) found = found | infinities_of(value);
  return found;
}

}  // namespace

Infinities InfinityFinder::of(Id id) {
  if (formulas_.is_constant(id)) return infinities_of(formulas_[id].value);
  if (const auto known = known_.find(id); known != known_.end()) return known->second;
  formulas_.count_step();
  const Infinities found = compute(formulas_[id]);
  return known_[id] = found;
}

Infinities InfinityFinder::of_all(std::span<const Id> ids) {
  Infinities found;
  for (const Id id : ids) found = found | of(id);
  return found;
}

template <class Find>
Infinities InfinityFinder::of_source(const Formula& formula, Find find) {
  // The entry is made first, since a quantity reads itself.
  const auto [entry, is_new] = sources_.try_emplace({formula.op, formula.ref, formula.ref2});
  if (is_new) entry->second = find();
  return entry->second;
}

Infinities InfinityFinder::of_product(Id left, Id right) {
  const auto scaled = [&](Id value, Id factor) {
    const Infinities own = of(value);
    if (!of(factor).below_zero) return own;
    return formulas_.is_constant(factor) ? own.negated() : own | own.negated();
  };
  return scaled(left, right) | scaled(right, left);
}

Infinities InfinityFinder::of_function(const Formula& call) {
  const auto range_of = [&](Id arg) {
    if (formulas_.is_constant(arg)) return Range::of(formulas_[arg].value);
    using Limits = std::numeric_limits<double>;
    const Infinities own = of(arg);
    const double finite_low = own.below_zero ? Limits::lowest() : 0;
    return Range{own.negative ? -Limits::infinity() : finite_low, own.positive ? Limits::infinity() : Limits::max()};
  };
  const Range range = function_range(call.op, range_of(call.args.front()), range_of(call.args.back()));
  return range.empty() ? Infinities{} : infinities_of(range.low) | infinities_of(range.high);
}

/// A matrix too large for a proof is taken to be finite, as reading it all would cost more than it could gain.
Infinities InfinityFinder::of_matrix(int matrix) const {
  const Instance& instance = formulas_.instance();
  const MatrixDeclaration& declaration = instance.program->matrices[matrix];
  const int rows = instance.tables[declaration.from_table].rows();
  const int columns = instance.tables[declaration.to_table].rows();
  Infinities found;
  if (std::int64_t{rows} * columns > tuning::compile::most_scanned_cells) return found;
  for (int row = 0; row < rows; ++row) {
    for (int column = 0; column < columns; ++column)
      found = found | infinities_of(instance.matrices[matrix](row, column));
  }
  return found;
}

Infinities InfinityFinder::compute(const Formula& formula) {
  const Instance& instance = formulas_.instance();
  const std::span<const Id> args = formula.args;
  if (formula.form == Formula::Form::balance) return of_all(args) | Infinities{.below_zero = true};
  if (formula.form == Formula::Form::cell) return {};
  if (const std::vector<double>* table = formulas_.table_of(formula))
    return of_source(formula, [&] { return infinities_of(*table); });
  if (formula.form == Formula::Form::oracle) return {.below_zero = true};
  switch (formula.op) {
    case Op::column:
      return of_source(formula,
                       [&] { return infinities_of(instance.tables[formula.ref].columns[formula.ref2].values); });
    case Op::matrix: return of_source(formula, [&] { return of_matrix(formula.ref); });
    case Op::variable:
      return of_source(formula, [&] {
        return Infinities{.below_zero = infinities_of(instance.variables[formula.ref].low).below_zero};
      });
    case Op::quantity: return of_source(formula, [&] { return of_all(quantities_[formula.ref]); });
    case Op::bound:
    case Op::load:
    case Op::modulo: return {.below_zero = true};
    case Op::negate: return of(args[0]).negated();
    case Op::subtract: return of(args[0]) | of(args[1]).negated();
    case Op::multiply: return of_product(args[0], args[1]);
    case Op::divide: {
      const Infinities own = of(args[0]);
      return of(args[1]).below_zero ? own | own.negated() : own;
    }
    case Op::choose: return of_all(args.subspan(1));
    case Op::add:
    case Op::sum:
    case Op::minimum:
    case Op::maximum: return of_all(args.subspan(formula.is_loop() ? 1 : 0));
    default: return is_function(formula.op) ? of_function(formula) : Infinities{};
  }
}

}  // namespace seqcp::compiler
