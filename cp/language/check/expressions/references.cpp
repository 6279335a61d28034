#include <fmt/ranges.h>

#include <algorithm>

#include "cp/language/check/expressions/expressions.hpp"
#include "cp/model/suggest.hpp"

namespace seqcp::checking {

/// An expression with indices, as in `driving(v)[a, b]`. Like a `let`'s arguments, they are lowered at each use.
struct Subscript {
  Written written;
  ImplicitIndices outer;
  bool read = false;
};

namespace {

/// With two indices, each bare matrix in the expression is read at them; with one, each bare column or variable.
Term subscripted(Context& ctx, const Written& written) {
  std::vector<Term> indices = values(ctx, written, 1);
  Subscript subscript{written, ctx.implicit};
  ImplicitIndices implicit{.subscript = &subscript};
  if (indices.size() == 1) implicit.row = &indices.front();
  if (indices.size() == 2) implicit = {nullptr, &indices.front(), &indices.back(), &subscript};
  Term term = value_at(ctx, written.arg(0), implicit);
  if (!subscript.read) ctx.terms.fail(ctx.terms.describe(term.type) + " takes no index");
  return term;
}

/// `place` is one of the implicit indices.
Term implicit_index(Context& ctx, const Term* place) {
  Subscript* subscript = ctx.implicit.subscript;
  if (subscript == nullptr) return *place;
  subscript->read = true;
  return value_at(ctx, subscript->written.arg(place == ctx.implicit.to ? 2 : 1), subscript->outer);
}

/// Shows the order of a quantity's indices where some are missing, or the visit stands among the others.
void refuse_misplaced_visit(Context& ctx, const std::string& name, const std::vector<Term>& indices,
                            const std::vector<Type>& types) {
  const auto is_visit = [&](const Term& index) { return fits(index.type, types.back()); };
  if (indices.size() == types.size() && (is_visit(indices.back()) || std::ranges::none_of(indices, is_visit))) return;
  std::vector<std::string> wanted;
  for (std::size_t i = 0; i + 1 < types.size(); ++i) wanted.push_back(ctx.terms.describe(types[i]));
  ctx.terms.fail("'{0}' takes its {1} and then the visit: {0}[{2}, a visit of {3}]", name,
                 wanted.size() == 1 ? "index" : "indices", fmt::join(wanted, ", "),
                 ctx.program.tables[types.back().table].name);
}

}  // namespace

Term name_value(Context& ctx, const Written& name) {
  if (const Local* local = find_local(name)) {
    Term term = local->term;
    term.where = ctx.terms.here();
    if (term.op == Op::column) ctx.definitions.need_column(term.ref, term.ref2);
    ctx.terms.count_step();
    return term;
  }
  const Global* global = ctx.symbols.find_global(name->name);
  if (global == nullptr) ctx.symbols.fail_unknown(name);
  const Declares declares = global->statement->declares;
  if (declares == Declares::table)
    ctx.terms.fail("'{0}' is a table; take its rows with 'for x in {0}', or one row with {0}[id]", name->name);
  const std::size_t arity = index_types(ctx, *global).size();
  if (arity == 1 && ctx.implicit.row != nullptr && (declares == Declares::variable || declares == Declares::quantity))
    return element(ctx, *global, {implicit_index(ctx, ctx.implicit.row)});
  if (declares == Declares::matrix && ctx.implicit.from != nullptr)
    return element(ctx, *global, {implicit_index(ctx, ctx.implicit.from), implicit_index(ctx, ctx.implicit.to)});
  return element(ctx, *global, {});
}

Term member(Context& ctx, const Written& written) {
  const Written owner = ctx.symbols.expand(written.arg(0));
  if (const Global* table = ctx.symbols.named(owner, Declares::table)) {
    if (ctx.implicit.row == nullptr) {
      column(ctx, ctx.terms.constant(no_row, row_type(table->index)), written->name);
      ctx.terms.fail("'{0}.{1}' is a whole column; read it for one row, as in x.{1} for x in {0}", owner->name,
                     written->name);
    }
    if (!fits(ctx.implicit.row->type, row_type(table->index)))
      ctx.terms.fail("expected a column for {}, but this is a column of {}", ctx.terms.describe(ctx.implicit.row->type),
                     owner->name);
    Term row = implicit_index(ctx, ctx.implicit.row);
    row.type = row_type(table->index);
    return column(ctx, std::move(row), written->name);
  }
  Term object = value(ctx, owner);
  if (object.type.kind != Kind::route) return column(ctx, std::move(object), written->name);
  if (written->name != "start" && written->name != "end")
    ctx.terms.fail("a route has a 'start' and an 'end', but no '{}'", written->name);
  const Op op = written->name == "start" ? Op::start : Op::end;
  return ctx.terms.make(op, ctx.terms.visit_type(object.ref), object.ref, object);
}

Term indexed(Context& ctx, const Written& written) {
  const Written owner = ctx.symbols.expand(written.arg(0));
  if (owner->form != Form::name || find_local(owner) != nullptr) {
    if (written->args[0]->form == Form::member) ctx.terms.fail("a column takes no index; write x.{}", owner->name);
    return subscripted(ctx, written);
  }
  const Global* global = ctx.symbols.find_global(owner->name);
  if (global == nullptr) ctx.symbols.fail_unknown(owner);
  std::vector<Term> indices = values(ctx, written, 1);
  if (global->statement->declares != Declares::table) return element(ctx, *global, std::move(indices));
  if (indices.size() != 1) ctx.terms.fail("a row is found by one id, as in {}[\"A\"]", owner->name);
  const int table = ctx.definitions.need(*global);
  Term& id = indices[0];
  if (id.type.kind != Kind::text && !is_number(id.type)) ctx.terms.reject(id, "an id is a text or an integer");
  if (id.type.kind != Kind::text) id = ctx.terms.expect(std::move(id), integer_type, "an id");
  return ctx.terms.make(Op::lookup, row_type(table), table, std::move(id));
}

Term column(Context& ctx, Term row, const std::string& name) {
  const int table = row.type.table;
  if (row.type.kind != Kind::row || table < 0)
    ctx.terms.fail("only a row has columns, but '.{}' follows {}", name, ctx.terms.describe(row.type));
  ctx.symbols.note_use(ctx.program.tables[table].name);
  if (name == "id") return ctx.terms.make(Op::id, text_type, table, std::move(row));
  std::vector<std::string> known{"id"};
  const auto& columns = ctx.program.tables[table].columns;
  for (int i = 0; i < std::ssize(columns); ++i) {
    known.push_back(columns[i].name);
    if (columns[i].name != name) continue;
    ctx.definitions.need_column(table, i);
    Term term = ctx.terms.make(Op::column, columns[i].type, table, std::move(row));
    term.ref2 = i;
    return term;
  }
  std::string hint = suggestion(name, known);
  if (const Global* global = ctx.symbols.find_global(name);
      global != nullptr &&
      (global->statement->declares == Declares::variable || global->statement->declares == Declares::quantity)) {
    hint = fmt::format("; {} is read as {}[...]", noun(global->statement->declares), name);
  }
  if (hint.empty()) hint = fmt::format("; it has {}, and 'extend' adds more", fmt::join(known, ", "));
  ctx.terms.fail("'{}' has no column '{}'{}", ctx.program.tables[table].name, name, hint);
}

Term element(Context& ctx, const Global& global, std::vector<Term> indices) {
  const std::string& name = global.statement->name;
  const std::vector<Type> types = index_types(ctx, global);
  if (global.statement->declares == Declares::quantity && types.size() > 1)
    refuse_misplaced_visit(ctx, name, indices, types);
  if (indices.size() != types.size()) {
    if (types.empty()) ctx.terms.fail("'{}' takes no index", name);
    std::vector<std::string> wanted;
    for (const auto& type : types) wanted.push_back(ctx.terms.describe(type));
    const std::string count = types.size() == 1 ? "an index" : fmt::format("{} indices", types.size());
    ctx.terms.fail("'{0}' needs {1}: {0}[{2}]", name, count, fmt::join(wanted, ", "));
  }
  for (std::size_t i = 0; i < types.size(); ++i)
    indices[i] = ctx.terms.expect(std::move(indices[i]), types[i], fmt::format("this index of '{}'", name));
  const int index = global.index;
  switch (global.statement->declares) {
    case Declares::matrix: return ctx.terms.make_from(Op::matrix, real_type, index, std::move(indices));
    case Declares::visits:
      return ctx.terms.make_from(Op::visit, row_type(ctx.program.visits[index].table), index, std::move(indices));
    case Declares::sequence:
      return ctx.terms.make(Op::route, {Kind::route, Kind::real, ctx.program.families[index].table}, index,
                            indices.empty() ? ctx.terms.constant(0, integer_type) : as_row(ctx, std::move(indices[0])));
    case Declares::quantity:
      refuse_route_end(ctx, indices.back());
      return ctx.terms.make_from(Op::quantity, ctx.program.quantities[index].type, index, std::move(indices));
    case Declares::variable:
      if (ctx.program.variables[index].per_visit) {
        refuse_route_end(ctx, indices[0]);
      } else {
        for (auto& row : indices) row = as_row(ctx, std::move(row));
      }
      return ctx.terms.make_from(Op::variable, ctx.program.variables[index].type, index, std::move(indices));
    default: return ctx.terms.make(Op::parameter, ctx.program.parameters[index].type, index);
  }
}

std::vector<Type> index_types(Context& ctx, const Global& global) {
  const int index = ctx.definitions.need(global);
  const auto types_of = [](const std::vector<Generator>& generators) {
    std::vector<Type> types;
    for (const auto& generator : generators) types.push_back(generator.type);
    return types;
  };
  switch (global.statement->declares) {
    case Declares::matrix:
      return {row_type(ctx.program.matrices[index].from_table), row_type(ctx.program.matrices[index].to_table)};
    case Declares::visits: return types_of(ctx.program.visits[index].indices);
    case Declares::variable: return types_of(ctx.program.variables[index].indices);
    case Declares::quantity: {
      std::vector<Type> types = types_of(ctx.program.quantities[index].indices);
      types.push_back(ctx.terms.visit_type(ctx.program.quantities[index].family));
      return types;
    }
    case Declares::sequence:
      if (ctx.program.families[index].index_table < 0) return {};
      return {row_type(ctx.program.families[index].index_table)};
    default: return {};
  }
}

}  // namespace seqcp::checking
