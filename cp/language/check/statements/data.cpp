#include "cp/language/check/expressions/expressions.hpp"
#include "cp/language/check/statements/statements.hpp"

namespace seqcp::checking {
namespace {

void enter_columns(Context& ctx, const Statement& statement) {
  const int index = ctx.symbols.resolve_table(statement.name, statement.where);
  TableDeclaration& table = ctx.program.tables[index];
  const bool derived = !ctx.symbols.declared(statement.name).statement->indices.empty();
  for (const auto& column : statement.columns) {
    const auto place = ctx.terms.at(column.where);
    if (column.name == "id") ctx.terms.fail("every table has the column 'id' already; leave it out");
    for (const auto& other : table.columns) {
      if (other.name != column.name) continue;
      ctx.terms.fail("'{}' already has a column '{}' ({}); rename this one, or leave it out", table.name, column.name,
                     to_string(other.where));
    }
    if (derived && !column.fallback)
      ctx.terms.fail("'{}' is derived and has no data, so its column '{}' needs a value", table.name, column.name);
    table.columns.push_back({column.name, ctx.symbols.resolve_type(column.type), std::nullopt, column.where});
    ctx.symbols.table_scope(index).columns.push_back(&column);
  }
}

void lower_coordinates(Context& ctx, const Written& call, MatrixDeclaration& matrix) {
  const auto place = ctx.terms.at(call->where);
  const bool flat = call->name == "euclidean";
  const std::string usage = flat ? "write euclidean(stops.x, stops.y)" : "write great_circle(stops.lat, stops.lon)";
  if (call.arity() != 2) ctx.terms.fail(usage);
  if (matrix.from_table != matrix.to_table)
    ctx.terms.fail("'{}' needs the same table for both indices of the matrix", call->name);
  const Term row = ctx.terms.bound(matrix.from_slot, row_type(matrix.from_table));
  const ScopedValue implicit(ctx.implicit, ImplicitIndices{&row});
  matrix.form = flat ? MatrixDeclaration::Form::euclidean : MatrixDeclaration::Form::great_circle;
  for (std::size_t i = 0; i < 2; ++i) {
    matrix.args.push_back(definition(ctx, call.arg(i), real_type, "a coordinate"));
    const auto reads_other_row = [&](const Term& term) { return term.op == Op::bound && term.ref == matrix.to_slot; };
    refuse_part(matrix.args.back(), reads_other_row, "a coordinate can read only one row; " + usage);
  }
}

}  // namespace

void enter_tables(Context& ctx) {
  for (const Declares declares : {Declares::table, Declares::extension, Declares::sequence}) {
    for (const auto& statement : ctx.statements) {
      if (statement.declares != declares) continue;
      const auto place = ctx.terms.at(statement.where);
      if (declares == Declares::sequence) {
        if (statement.type.set) ctx.terms.fail("a sequence orders the rows of a table, not sets");
        ctx.program.families[ctx.symbols.declared(statement.name).index].table =
            ctx.symbols.resolve_table(statement.type.name, statement.type.where);
      } else {
        enter_columns(ctx, statement);
      }
    }
  }
}

void lower_parameter(Context& ctx, const Statement& statement, int index) {
  ParameterDeclaration& parameter = ctx.program.parameters[index];
  const std::string role = fmt::format("the value of '{}'", statement.name);
  if (!statement.type.name.empty()) {
    parameter.type = ctx.symbols.resolve_type(statement.type);
    parameter.value = definition(ctx, {statement.value, {}}, parameter.type, role);
    return;
  }
  parameter.value = value(ctx, {statement.value, {}});
  require_definition(parameter.value, role);
  parameter.type = parameter.value.type;
  if (is_empty_set(parameter.type) || (parameter.type.kind == Kind::row && parameter.type.table < 0))
    ctx.terms.fail("'{0}' needs a type, as in 'param {0}: {1} = ...'", statement.name,
                   parameter.type.kind == Kind::set ? "set of text" : "stops");
  if (parameter.type.kind == Kind::integer && ctx.real_parameters.contains(index)) parameter.type = real_type;
}

void lower_table(Context& ctx, const Statement& statement, int index) {
  TableDeclaration& table = ctx.program.tables[index];
  table.optional = statement.optional;
  table.row_slot = ctx.terms.new_row_slot();
  table.derived_from = generators(ctx, statement.indices, ctx.symbols.table_scope(index).indices);
  require_definition(table.derived_from, "the rows of a derived table");
}

void lower_column(Context& ctx, const syntax::Column& written, int table, int column) {
  TableDeclaration& owner = ctx.program.tables[table];
  const Term row = ctx.terms.bound(owner.row_slot, row_type(table));
  Environment environment = ctx.symbols.with_name({}, "id", ctx.terms.make(Op::id, text_type, table, row));
  for (int i = 0; i < column; ++i) {
    Term earlier = ctx.terms.make(Op::column, owner.columns[i].type, table, row);
    earlier.ref2 = i;
    environment = ctx.symbols.with_name(environment, owner.columns[i].name, std::move(earlier));
  }
  for (const Local* index = ctx.symbols.table_scope(table).indices.innermost; index != nullptr; index = index->outer)
    environment = ctx.symbols.with_name(environment, index->name, index->term);
  ColumnDeclaration& declared = owner.columns[column];
  declared.fallback =
      definition(ctx, {written.fallback, environment}, declared.type, fmt::format("the value of '{}'", written.name));
}

void lower_matrix(Context& ctx, const Statement& statement, int index) {
  MatrixDeclaration& matrix = ctx.program.matrices[index];
  if (statement.indices.size() != 2) ctx.terms.fail("a matrix has two indices, as in {}[stops, stops]", statement.name);
  const auto& indices = statement.indices;
  if (!indices[0].name.empty() && indices[0].name == indices[1].name)
    ctx.terms.fail("two indices are called '{}'", indices[0].name);
  matrix.from_table = index_table(ctx, indices[0], "a matrix");
  matrix.to_table = index_table(ctx, indices[1], "a matrix");
  matrix.from_slot = ctx.terms.new_slot();
  matrix.to_slot = ctx.terms.new_slot();
  if (!statement.value) return;

  const Term from = ctx.terms.bound(matrix.from_slot, row_type(matrix.from_table));
  const Term to = ctx.terms.bound(matrix.to_slot, row_type(matrix.to_table));
  const Environment one_row = ctx.symbols.with_name({}, indices[0].name, from);
  const Written formula = ctx.symbols.expand({statement.value, ctx.symbols.with_name(one_row, indices[1].name, to)});
  if (formula->form == Form::call && (formula->name == "euclidean" || formula->name == "great_circle"))
    return lower_coordinates(ctx, formula, matrix);
  const ScopedValue implicit(ctx.implicit, ImplicitIndices{nullptr, &from, &to});
  matrix.form = MatrixDeclaration::Form::formula;
  matrix.args.push_back(definition(ctx, formula, real_type, "a matrix's value"));
}

void lower_visits(Context& ctx, const Statement& statement, int index) {
  VisitsDeclaration& visits = ctx.program.visits[index];
  Environment environment;
  visits.optional = statement.optional;
  visits.indices = generators(ctx, statement.indices, environment);
  require_definition(visits.indices, "the indices of visits");
  visits.row = value(ctx, {statement.value, environment});
  require_definition(visits.row, "the row of a visit");
  visits.table = ctx.program.families[family_of(ctx.program, visits.row)].table;
}

}  // namespace seqcp::checking
