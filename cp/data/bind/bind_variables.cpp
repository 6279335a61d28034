#include <fmt/format.h>

#include "cp/data/bind/binder.hpp"
#include "cp/data/bind/indexed_quantities.hpp"
#include "cp/evaluator/explain.hpp"
#include "cp/model/format_value.hpp"
#include "cp/model/limits.hpp"
#include "cp/model/term_walk.hpp"

namespace seqcp::binding {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();

/// Why no value lies between the bounds, or why they cannot be searched; empty if they are fine.
std::string bounds_fault(const Instance& instance, const Type& type, double low, double high) {
  if (is_absent(low) || is_absent(high)) return "has a bound without a value";
  if (std::isinf(low)) return "needs a finite low bound";
  if (type.kind != Kind::real && high == infinity) return "is an int, so it needs a finite high bound";
  if (evaluator::at_most(low, high)) return "";
  const auto [low_text, high_text] = evaluator::format_apart(instance, type, low, high);
  return fmt::format("has its low bound {} above its high bound {}", low_text, high_text);
}

}  // namespace

Variable::Dimension Binder::dimension_of(const Generator& index, bool per_visit) {
  if (index.over == Generator::Over::range) {
    const auto [first, last] = interpreter_.range(index);
    return {first, last - first + 1};
  }
  const Table& table = instance_.tables[index.ref];
  return {0, per_visit ? static_cast<int>(table.visits.size()) : table.rows()};
}

void Binder::bind_quantities() {
  if (std::ranges::all_of(program_.quantities, [](const auto& quantity) { return quantity.indices.empty(); })) return;
  std::vector<QuantityDimensions> dimensions;
  for (const QuantityDeclaration& quantity : program_.quantities) {
    QuantityDimensions& own = dimensions.emplace_back();
    for (const Generator& index : quantity.indices) {
      for (const Term& end : index.args) need(end);
      own.push_back(dimension_of(index, false));
    }
  }
  instance_.program = expand_quantities(instance_, dimensions);
}

void Binder::bind_variable(int variable) {
  const VariableDeclaration& declaration = program_.variables[variable];
  for (const Generator& index : declaration.indices) need({&index, 1}, declaration.where);
  Variable& bounds = instance_.variables[variable];
  double cells = 1;
  for (const Generator& index : declaration.indices) {
    bounds.dimensions.push_back(dimension_of(index, declaration.per_visit));
    cells *= bounds.dimensions.back().size;
  }
  if (cells > limits::variable_cells) {
    throw Error(declaration.where,
                fmt::format("variable '{}' has more than {} cells", declaration.name, limits::variable_cells));
  }

  need(declaration.low, cells);
  need(declaration.high, cells);
  const Kind kind = declaration.type.kind;
  for (int cell = 0; cell < cells; ++cell) {
    int rest = cell;
    for (std::size_t i = bounds.dimensions.size(); i-- > 0;) {
      const Variable::Dimension& dimension = bounds.dimensions[i];
      interpreter_.set_slot(declaration.indices[i].slot, dimension.first + rest % dimension.size);
      rest /= dimension.size;
    }
    const double low = kind == Kind::boolean ? 0 : interpreter_.value(declaration.low);
    const double high = kind == Kind::boolean ? 1 : interpreter_.value(declaration.high);
    bounds.low.push_back(kind == Kind::integer ? evaluator::apply(Op::ceil, low) + 0.0 : low);  // no negative zero
    bounds.high.push_back(kind == Kind::integer ? evaluator::apply(Op::floor, high) : high);
  }
  if (declaration.per_visit) widen_rowless_bounds(variable);
  for (int cell = 0; cell < cells; ++cell) {
    check_bounds(variable, cell);
    bounds.high[cell] = std::max(bounds.high[cell], bounds.low[cell]);  // they may cross within the tolerance
  }
}

/// An open route's end has no row, so a column without a default reads as 0 there. That 0 must not act as a bound.
void Binder::widen_rowless_bounds(int variable) {
  const VariableDeclaration& declaration = program_.variables[variable];
  const Generator& index = declaration.indices[0];
  const auto reads_blank = [&](const Term& bound) {
    bool found = false;
    walk(bound, [&](const Term& term) {
      found = found || (term.op == Op::column && term.args[0].op == Op::bound && term.args[0].ref == index.slot &&
                        !program_.tables[term.ref].columns[term.ref2].fallback);
    });
    return found;
  };
  const Table& table = instance_.tables[index.ref];
  if (table.rows() == 0) return;
  Variable& bounds = instance_.variables[variable];
  const bool widen_low = reads_blank(declaration.low);
  const bool widen_high = reads_blank(declaration.high);
  const double lowest = *std::min_element(bounds.low.begin(), bounds.low.begin() + table.rows());
  const double highest = declaration.type.kind == Kind::real
                             ? infinity
                             : *std::max_element(bounds.high.begin(), bounds.high.begin() + table.rows());
  for (std::size_t visit = 0; visit < table.visits.size(); ++visit) {
    if (table.visits[visit].row != no_row) continue;
    if (widen_low) bounds.low[visit] = lowest;
    if (widen_high) bounds.high[visit] = highest;
  }
}

void Binder::check_bounds(int variable, int cell) {
  const VariableDeclaration& declaration = program_.variables[variable];
  const Variable& bounds = instance_.variables[variable];
  const std::string fault = bounds_fault(instance_, declaration.type, bounds.low[cell], bounds.high[cell]);
  if (fault.empty()) return;
  if (declaration.indices.empty()) throw Error(declaration.where, fmt::format("{} {}", declaration.name, fault));
  const Generator& first = declaration.indices[0];
  const int cells_a_row = static_cast<int>(bounds.low.size()) / bounds.dimensions[0].size;
  const int row = cell / cells_a_row;
  const bool by_row = first.over == Generator::Over::table;
  if (by_row) interpreter_.set_slot(first.slot, row);
  const std::optional<std::string> cells = blame({&first, by_row ? 1U : 0U}, {&declaration.low, &declaration.high});
  if (!cells) return;
  faults_.add(by_row ? place(first.ref, row, declaration.where) : declaration.where,
              fmt::format("{}[{}] {}{}", declaration.name, fmt::join(cell_indices(instance_, variable, cell), ","),
                          fault, *cells));
}

}  // namespace seqcp::binding
