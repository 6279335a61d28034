#include <algorithm>
#include <cmath>

#include "cp/language/check/expressions/expressions.hpp"
#include "cp/language/check/statements/statements.hpp"
#include "cp/model/term_places.hpp"

namespace seqcp::checking {
namespace {

bool is_infinite(const Term& term) { return term.op == Op::constant && std::isinf(term.value); }

void lower_bounds(Context& ctx, const Statement& statement, Environment environment, VariableDeclaration& variable) {
  if (variable.type.kind == Kind::boolean) {
    if (statement.from || statement.to) ctx.terms.fail("a bool variable takes no bounds");
    variable.low = ctx.terms.constant(0, integer_type);
    variable.high = ctx.terms.constant(1, integer_type);
    return;
  }
  if (!statement.from || !statement.to)
    ctx.terms.fail("'{}' needs bounds, as in '{} in 0..100'", statement.name, statement.type.name);
  variable.low = definition(ctx, {statement.from, environment}, real_type, "a bound");
  variable.high = definition(ctx, {statement.to, environment}, real_type, "a bound");
  if (is_infinite(variable.low)) throw Error(variable.low.where, "a variable's low bound must be finite");
  if (variable.type.kind != Kind::integer) return;
  if (is_infinite(variable.high)) throw Error(variable.high.where, "an int variable's bounds must be finite");
  if (!is_integer(variable.low.type))
    variable.low = ctx.terms.make(Op::ceil, integer_type, -1, std::move(variable.low));
  if (!is_integer(variable.high.type))
    variable.high = ctx.terms.make(Op::floor, integer_type, -1, std::move(variable.high));
}

/// The indices of a variable or a quantity, which has a value for every combination of them.
std::vector<Generator> grid_indices(Context& ctx, const Statement& statement, Environment& environment) {
  const std::string owner = noun(statement.declares);
  std::vector<Generator> indices = generators(ctx, statement.indices, environment);
  for (std::size_t i = 0; i < indices.size(); ++i) {
    const Generator& generator = indices[i];
    const auto place = ctx.terms.at(statement.indices[i].where);
    if (generator.over != Generator::Over::table && generator.over != Generator::Over::range)
      ctx.terms.fail("{} is indexed by tables or ranges; for declared visits, use their table", owner);
    if (!statement.indices[i].filters.empty())
      ctx.terms.fail("{}'s indices take no 'where'; derive a table instead", owner);
    const auto earlier_index = [&](const Term& term) {
      return term.op == Op::bound && std::ranges::count(indices, term.ref, &Generator::slot) > 0;
    };
    for (const auto& end : generator.args)
      refuse_part(end, earlier_index, owner + "'s indices cannot depend on each other; derive a table instead");
  }
  require_definition(indices, owner + "'s indices");
  return indices;
}

/// Refuses an index of a quantity that has the name of its route or of a visit of its leg.
void refuse_index_named(Context& ctx, const Statement& statement, const std::string& name, const char* meaning) {
  const auto index = std::ranges::find(statement.indices, name, &syntax::Binding::name);
  if (index == statement.indices.end()) return;
  ctx.terms.fail_at(index->where, fmt::format("'{}' also names {}; a quantity has a value at each visit of each route "
                                              "without an index for it",
                                              name, meaning));
}

/// Binds the quantity's indices, and the `v` of `along route[v]`.
Environment route_environment(Context& ctx, const Statement& statement, const QuantityDeclaration& quantity) {
  const Written along = ctx.symbols.expand({statement.along, {}});
  const FamilyDeclaration& family = ctx.program.families[quantity.family];
  const bool single = family.index_table < 0;
  if (single ? along->form != Form::name : along.arity() != 2 || along->args[1]->form != Form::name)
    ctx.terms.fail_at(along->where, fmt::format("write 'along {}{}'", family.name, single ? "" : "[v]"));
  Environment environment;
  for (const Generator& index : quantity.indices)
    environment = ctx.symbols.with_name(environment, index.name, ctx.terms.bound_by(index));
  if (single) return environment;
  refuse_index_named(ctx, statement, along->args[1]->name, "the route");
  const Term index = ctx.terms.bound(quantity.route_slot, row_type(family.index_table));
  return ctx.symbols.with_name(environment, along->args[1]->name, index);
}

/// A step may read only the values that a walk along the route has computed by then.
void check_quantity_reads(const Program& program, const Term& term, int index) {
  const QuantityDeclaration& quantity = program.quantities[index];
  if (term.op == Op::initial && find_term(term, [](const Term& part) { return part.op == Op::quantity; }) != nullptr)
    throw Error(term.where, "a step cannot read a quantity of the initial plan");
  if (term.op == Op::quantity) {
    const int slot = term.args.back().op == Op::bound ? term.args.back().ref : -1;
    if (program.quantities[term.ref].family != quantity.family)
      throw Error(term.where, "a step can read only quantities along the same sequences");
    if (slot != quantity.from_slot && (slot != quantity.to_slot || term.ref >= index))
      throw Error(term.where, "a step (a, b) can read any quantity at a, but at b only those declared earlier");
  }
  for_each_child(term, [&](const Term& child) { check_quantity_reads(program, child, index); });
}

}  // namespace

void lower_family(Context& ctx, const Statement& statement, int index) {
  FamilyDeclaration& family = ctx.program.families[index];
  ctx.definitions.need(ctx.program.tables[family.table].name);
  if (statement.indices.size() > 1)
    ctx.terms.fail("a sequence has at most one index; for more, derive a table of the pairs");
  family.index_slot = ctx.terms.new_slot();
  Environment environment;
  if (!statement.indices.empty()) {
    family.index_table = index_table(ctx, statement.indices[0], "a sequence");
    const Term row = ctx.terms.bound(family.index_slot, row_type(family.index_table));
    environment = ctx.symbols.with_name({}, statement.indices[0].name, row);
  }
  const auto end = [&](const syntax::Tree& tree, const char* role) {
    return tree ? definition(ctx, {tree, environment}, row_type(family.table), role)
                : ctx.terms.constant(no_row, none_type);
  };
  family.from = end(statement.from, "a route's start");
  family.to = end(statement.to, "a route's end");
}

void lower_variable(Context& ctx, const Statement& statement, int index) {
  VariableDeclaration& variable = ctx.program.variables[index];
  variable.type = ctx.symbols.resolve_type(statement.type);
  if (!is_number(variable.type))
    ctx.terms.fail_at(statement.type.where, "a variable is a real, a time, an int, a bool or a 'sequence of' a table");
  Environment environment;
  variable.indices = grid_indices(ctx, statement, environment);
  variable.per_visit = variable.indices.size() == 1 && variable.indices[0].over == Generator::Over::table &&
                       first_family(ctx.program, variable.indices[0].ref) >= 0;
  lower_bounds(ctx, statement, environment, variable);
}

void lower_quantity_start(Context& ctx, const Statement& statement, int index) {
  QuantityDeclaration& quantity = ctx.program.quantities[index];
  const Written along = ctx.symbols.expand({statement.along, {}});
  quantity.family = family_named(ctx, along->form == Form::index ? along.arg(0) : along);
  Environment of_indices;
  quantity.indices = grid_indices(ctx, statement, of_indices);
  quantity.route_slot = ctx.terms.new_slot();
  quantity.from_slot = ctx.terms.new_slot();
  quantity.to_slot = ctx.terms.new_slot();
  quantity.start = value(ctx, {statement.from, route_environment(ctx, statement, quantity)});
  refuse_part(quantity.start, Op::quantity, "a quantity's start cannot read a quantity");
  const Type& type = quantity.start.type;
  if (type.kind == Kind::set || type.kind == Kind::route || (type.kind == Kind::row && type.table < 0))
    ctx.terms.reject(quantity.start, "a quantity is a number, a condition, a text or a row");
  quantity.type = type.kind == Kind::integer ? real_type : type;
}

void lower_quantity_step(Context& ctx, const Statement& statement, int index) {
  QuantityDeclaration& quantity = ctx.program.quantities[index];
  if (statement.arguments.size() != 2 || statement.arguments[0] == statement.arguments[1])
    ctx.terms.fail("a step names the two visits of a leg, as in 'step (a, b)'");
  for (const std::string& visit : statement.arguments) refuse_index_named(ctx, statement, visit, "a visit of the leg");
  Environment environment = route_environment(ctx, statement, quantity);
  const Term from = ctx.terms.bound(quantity.from_slot, ctx.terms.visit_type(quantity.family), true);
  environment = ctx.symbols.with_name(environment, statement.arguments[0], from);
  environment =
      ctx.symbols.with_name(environment, statement.arguments[1], ctx.terms.bound(quantity.to_slot, from.type, true));
  quantity.step = typed(ctx, {statement.value, environment}, quantity.type, "like its start value, a quantity's step");
  check_quantity_reads(ctx.program, quantity.step, index);
}

}  // namespace seqcp::checking
