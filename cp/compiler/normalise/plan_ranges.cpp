#include "cp/compiler/normalise/plan_ranges.hpp"

#include <algorithm>

#include "cp/formula/decisions.hpp"
#include "cp/formula/pair_formula.hpp"
#include "cp/formula/range.hpp"
#include "propagators/core/tuning.hpp"

namespace seqcp::compiler {

namespace {

Range range_of_values(std::span<const double> values) {
  if (values.empty()) return {};
  Range range = Range::of(values.front());
  for (const double value : values) range = range.join(Range::of(value));
  return range;
}

}  // namespace

Range PlanRanges::of(Id id) {
  const Formula& formula = formulas_[id];
  if (formula.is(Op::constant)) return Range::of(formula.value);
  formulas_.count_step();
  if (is_aggregate(formula.op)) {
    if (const auto known = aggregates_.find(id); known != aggregates_.end()) return known->second;
    const Range range = of_aggregate(formula);
    return aggregates_[id] = range;
  }
  switch (kind_of(formula.op)) {
    case OpKind::decision: return formula.form == Formula::Form::plain ? of_decision(formula) : Range{};
    case OpKind::data: return of_data(formula);
    default: break;
  }
  if (formula.is(Op::choose)) return of(formula.args[1]).join(of(formula.args[2])).or_absent();
  if (formula.is(Op::logical_and) || formula.is(Op::logical_or))
    return logic(formula.op, of(formula.args[0]).or_absent(), of(formula.args[1]).or_absent()).or_absent();
  if (!is_scalar(formula.op)) return {};
  const Range first = of(formula.args.front());
  const Range last = formula.args.size() == 1 ? first : of(formula.args.back());
  return first.empty() || last.empty() ? Range::nothing() : apply(formula.op, first, last).or_absent();
}

Range PlanRanges::of_aggregate(const Formula& aggregate) {
  Range total = Range::of(empty_aggregate(aggregate.op));
  for (const Id element : std::span(aggregate.args).subspan(aggregate.is_loop() ? 1 : 0))
    total = accumulate(aggregate.op, total, of(element).or_absent());
  if (aggregate.is_loop() && aggregate.op == Op::sum)
    return {total.low < 0 ? -infinity : 0, total.high > 0 ? infinity : 0, true};
  return total.or_absent();
}

Range PlanRanges::of_decision(const Formula& decision) {
  const Formula& visit = formulas_[decision.args[0]];
  switch (decision.op) {
    case Op::used:
    case Op::served:
    case Op::together:
    case Op::before: return Range::truth(true, true, true);
    case Op::vehicle: return {0, node_map_.instance().families[decision.ref].routes() - 1.0, true};
    case Op::position: {
      const int node = visit.is(Op::constant) ? node_map_.node_of(decision.ref, static_cast<int>(visit.value)) : none;
      const double stops = node_map_.visits();
      return node != none && node < node_map_.visits() ? Range{1, stops, true} : Range{0, stops + 1, true};
    }
    case Op::load: {
      const bool sets_down = !node_map_.instance().program->loads[decision.ref].breaks.empty();
      return {sets_down ? -infinity : 0, infinity, true};
    }
    case Op::variable: {
      const Blueprint::VariableDomain& declared = blueprint_.variables[decision.ref];
      if (visit.is(Op::constant)) {
        const auto cell = static_cast<std::size_t>(visit.value);
        return declared.low[cell] <= declared.high[cell] ? Range{declared.low[cell], declared.high[cell], true}
                                                         : Range{};
      }
      const auto [entry, fresh] = sources_.try_emplace({Op::variable, decision.ref, -1});
      if (fresh) entry->second = range_of_values(declared.low).join(range_of_values(declared.high)).or_absent();
      return entry->second;
    }
    default: return {};
  }
}

Range PlanRanges::of_data(const Formula& data) {
  const Op op = data.op;
  if (op == Op::declared || op == Op::visitable || op == Op::contains || op == Op::subset)
    return Range::truth(true, true, true);
  const std::vector<double>* table = formulas_.table_of(data);
  if (table == nullptr && op != Op::column && op != Op::matrix) return {};
  const auto [entry, fresh] = sources_.try_emplace({op, data.ref, data.ref2});
  if (!fresh) return entry->second;
  if (op != Op::column) return entry->second = table != nullptr ? range_of_values(*table) : of_matrix(data.ref);
  const Table::Column& column = node_map_.instance().tables[data.ref].columns[data.ref2];
  return entry->second = range_of_values(column.values).join(Range::of(column.fallback));
}

/// A visit without a row has cells of 0.
Range PlanRanges::of_matrix(int matrix) const {
  const Instance& instance = node_map_.instance();
  const MatrixDeclaration& declaration = instance.program->matrices[matrix];
  const int rows = instance.tables[declaration.from_table].rows();
  const int columns = instance.tables[declaration.to_table].rows();
  const auto bounds = pairs::of_matrix(instance, matrix)->bounds();
  if (bounds.known() && bounds.low >= 0) return {0, bounds.high, false};
  if (std::int64_t{rows} * columns > tuning::compile::most_scanned_cells) return {};
  Range range = Range::of(0);
  for (int row = 0; row < rows; ++row) {
    for (int column = 0; column < columns; ++column)
      range = range.join(Range::of(instance.matrices[matrix](row, column)));
  }
  return range;
}

}  // namespace seqcp::compiler
