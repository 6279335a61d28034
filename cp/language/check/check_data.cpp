#include <fmt/format.h>

#include "cp/language/check/checker.hpp"
#include "cp/model/term_places.hpp"

namespace seqcp::checking {

void Checker::enter_columns(const Statement& statement) {
  const int index = resolve_table(statement.name, statement.where);
  TableDeclaration& table = program_.tables[index];
  const bool derived = !globals_.at(statement.name).statement->indices.empty();
  for (const auto& column : statement.columns) {
    const auto place = at(column.where);
    if (column.name == "id") fail("every table has the column 'id' already; leave it out");
    for (const auto& other : table.columns) {
      if (other.name != column.name) continue;
      fail(fmt::format("'{}' already has a column '{}' ({}); rename this one, or leave it out", table.name, column.name,
                       to_string(other.where)));
    }
    if (derived && !column.fallback) {
      fail(fmt::format("'{}' is derived and has no data, so its column '{}' needs a value", table.name, column.name));
    }
    table.columns.push_back({column.name, resolve_type(column.type), std::nullopt, column.where});
    written_columns_[index].push_back(&column);
  }
}

void Checker::lower_parameter(const Statement& statement, int index) {
  ParameterDeclaration& parameter = program_.parameters[index];
  const std::string role = fmt::format("the value of '{}'", statement.name);
  if (!statement.type.name.empty()) {
    parameter.type = resolve_type(statement.type);
    parameter.value = definition({statement.value, {}}, parameter.type, role);
    return;
  }
  parameter.value = value({statement.value, {}});
  require_definition(parameter.value, role);
  parameter.type = parameter.value.type;
  if (is_empty_set(parameter.type) || (parameter.type.kind == Kind::row && parameter.type.table < 0)) {
    fail(fmt::format("'{0}' needs a type, as in 'param {0}: {1} = ...'", statement.name,
                     parameter.type.kind == Kind::set ? "set of text" : "stops"));
  }
  if (parameter.type.kind == Kind::integer && real_parameters_.contains(index)) parameter.type = real_type;
}

void Checker::lower_table(const Statement& statement, int index) {
  TableDeclaration& table = program_.tables[index];
  table.optional = statement.optional;
  table.row_slot = new_slot();
  row_slots_.insert(table.row_slot);
  table.derived_from = generators(statement.indices, derived_environments_[index]);
  require_definition(table.derived_from, "the rows of a derived table");
}

void Checker::need_column(int table, int column) {
  need_table(table);
  const syntax::Column& written = *written_columns_[table][column];
  if (!written.fallback) return;
  TableDeclaration& owner = program_.tables[table];
  once(&written, owner.name + "." + written.name, written.where, [&] {
    const Term row = bound(owner.row_slot, row_type(table));
    Environment environment = with_name({}, "id", make(Op::id, text_type, table, row));
    for (int i = 0; i < column; ++i) {
      Term earlier = make(Op::column, owner.columns[i].type, table, row);
      earlier.ref2 = i;
      environment = with_name(environment, owner.columns[i].name, std::move(earlier));
    }
    for (const Local* index = derived_environments_[table].innermost; index != nullptr; index = index->outer) {
      environment = with_name(environment, index->name, index->term);
    }
    ColumnDeclaration& declared = owner.columns[column];
    declared.fallback =
        definition({written.fallback, environment}, declared.type, fmt::format("the value of '{}'", written.name));
  });
}

void Checker::lower_matrix(const Statement& statement, int index) {
  MatrixDeclaration& matrix = program_.matrices[index];
  if (statement.indices.size() != 2) {
    fail(fmt::format("a matrix has two indices, as in {}[stops, stops]", statement.name));
  }
  const auto& indices = statement.indices;
  if (!indices[0].name.empty() && indices[0].name == indices[1].name) {
    fail(fmt::format("two indices are called '{}'", indices[0].name));
  }
  matrix.from_table = index_table(indices[0], "a matrix");
  matrix.to_table = index_table(indices[1], "a matrix");
  matrix.from_slot = new_slot();
  matrix.to_slot = new_slot();
  if (!statement.value) return;

  const Term from = bound(matrix.from_slot, row_type(matrix.from_table));
  const Term to = bound(matrix.to_slot, row_type(matrix.to_table));
  const Environment one_row = with_name({}, indices[0].name, from);
  const Written formula = expand({statement.value, with_name(one_row, indices[1].name, to)});
  if (formula->form == Form::call && (formula->name == "euclidean" || formula->name == "great_circle")) {
    lower_coordinates(formula, matrix);
    return;
  }
  const Override focus(focus_, Focus{nullptr, &from, &to});
  matrix.form = MatrixDeclaration::Form::formula;
  matrix.args.push_back(definition(formula, real_type, "a matrix's value"));
}

void Checker::lower_coordinates(const Written& call, MatrixDeclaration& matrix) {
  const auto place = at(call->where);
  const bool flat = call->name == "euclidean";
  const std::string usage = flat ? "write euclidean(stops.x, stops.y)" : "write great_circle(stops.lat, stops.lon)";
  if (call.arity() != 2) fail(usage);
  if (matrix.from_table != matrix.to_table)
    fail(fmt::format("'{}' needs the same table for both indices of the matrix", call->name));
  const Term row = bound(matrix.from_slot, row_type(matrix.from_table));
  const Override focus(focus_, Focus{&row});
  matrix.form = flat ? MatrixDeclaration::Form::euclidean : MatrixDeclaration::Form::great_circle;
  for (std::size_t i = 0; i < 2; ++i) {
    matrix.args.push_back(definition(call.arg(i), real_type, "a coordinate"));
    const auto reads_other_row = [&](const Term& term) { return term.op == Op::bound && term.ref == matrix.to_slot; };
    if (const Term* other = find_term(matrix.args.back(), reads_other_row)) {
      throw Error(other->where, "a coordinate belongs to one row; " + usage);
    }
  }
}

void Checker::lower_visits(const Statement& statement, int index) {
  VisitsDeclaration& visits = program_.visits[index];
  Environment environment;
  visits.optional = statement.optional;
  visits.indices = generators(statement.indices, environment);
  require_definition(visits.indices, "the indices of visits");
  visits.row = value({statement.value, environment});
  require_definition(visits.row, "the row of a visit");
  visits.table = program_.families[family_of(visits.row)].table;
}

}  // namespace seqcp::checking
