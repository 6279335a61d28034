#include "cp/language/api/declarations.hpp"

#include <string_view>

namespace seqcp {

using syntax::Declares;
using syntax::Statement;

namespace {

syntax::Tree tree_of(const std::optional<Expr>& value) { return value ? value->tree() : nullptr; }

/// A statement made in C++ has no line, so errors name the statement.
Statement begin(Declares declares, const std::string& name, const Each& indices, const std::optional<Expr>& value) {
  if (name.empty()) throw Error(noun(declares) + " needs a name");
  const std::string kind = noun(declares);
  Statement statement;
  statement.declares = declares;
  statement.name = name;
  statement.where.source =
      std::make_shared<const Source>(Source{kind.substr(kind.find(' ') + 1) + " '" + name + "'", ""});
  statement.indices = indices.bindings();
  statement.value = tree_of(value);
  return statement;
}

syntax::TypeName type_named(const std::string& type) {
  constexpr std::string_view set_of = "set of ";
  const bool set = type.starts_with(set_of);
  return {type.substr(set ? set_of.size() : 0), set, {}};
}

Statement with_columns(Statement statement, const std::vector<Declarations::Column>& columns) {
  for (const auto& column : columns) {
    statement.columns.push_back({column.name, type_named(column.type), tree_of(column.fallback), statement.where});
  }
  return statement;
}

Statement objective(const std::string& name, const Expr& value, const Expr& priority, bool maximize) {
  Statement statement = begin(Declares::objective, name, {}, value);
  statement.priority = priority.tree();
  statement.maximize = maximize;
  return statement;
}

}  // namespace

Expr Declarations::declare_value(Statement statement) {
  Expr name(syntax::make(syntax::Form::name, statement.name));
  declare(std::move(statement));
  return name;
}

Expr Declarations::param(const std::string& name, const Expr& value) { return param(name, "", value); }

Expr Declarations::param(const std::string& name, const std::string& type, const Expr& value) {
  Statement statement = begin(Declares::parameter, name, {}, value);
  statement.type = type_named(type);
  return declare_value(std::move(statement));
}

Expr Declarations::table(const std::string& name, const std::vector<Column>& columns, const Each& derived_from) {
  return declare_value(with_columns(begin(Declares::table, name, derived_from, {}), columns));
}

Expr Declarations::optional_table(const std::string& name, const std::vector<Column>& columns) {
  Statement statement = with_columns(begin(Declares::table, name, {}, {}), columns);
  statement.optional = true;
  return declare_value(std::move(statement));
}

void Declarations::extend(const Expr& table, const std::vector<Column>& columns) {
  declare(with_columns(begin(Declares::extension, table.name(), {}, {}), columns));
}

Expr Declarations::matrix(const std::string& name, const Expr& from, const Expr& to, const std::optional<Expr>& value) {
  Statement statement = begin(Declares::matrix, name, {}, value);
  statement.indices = {{"", "", from.tree(), {}, {}}, {"", "", to.tree(), {}, {}}};
  return declare_value(std::move(statement));
}

Expr Declarations::matrix(const std::string& name, const Each& indices, const Expr& value) {
  return declare_value(begin(Declares::matrix, name, indices, value));
}

Expr Declarations::visits(const std::string& name, const Each& indices, const Expr& row) {
  return declare_value(begin(Declares::visits, name, indices, row));
}

Expr Declarations::optional_visits(const std::string& name, const Each& indices, const Expr& row) {
  Statement statement = begin(Declares::visits, name, indices, row);
  statement.optional = true;
  return declare_value(std::move(statement));
}

Expr Declarations::sequence(const std::string& name, const Each& indices, const Expr& table,
                            const std::optional<Expr>& from, const std::optional<Expr>& to) {
  Statement statement = begin(Declares::sequence, name, indices, {});
  statement.type.name = table.name();
  statement.from = tree_of(from);
  statement.to = tree_of(to);
  return declare_value(std::move(statement));
}

Expr Declarations::var(const std::string& name, const Each& indices, const std::string& type,
                       const std::optional<Expr>& low, const std::optional<Expr>& high) {
  Statement statement = begin(Declares::variable, name, indices, {});
  statement.type = type_named(type);
  statement.from = tree_of(low);
  statement.to = tree_of(high);
  return declare_value(std::move(statement));
}

Expr Declarations::quantity(const std::string& name, const Expr& route, const Expr& start, const Expr& a, const Expr& b,
                            const Expr& step) {
  return quantity(name, {}, route, start, a, b, step);
}

Expr Declarations::quantity(const std::string& name, const Each& indices, const Expr& route, const Expr& start,
                            const Expr& a, const Expr& b, const Expr& step) {
  Statement statement = begin(Declares::quantity, name, indices, step);
  statement.along = route.tree();
  statement.from = start.tree();
  statement.arguments = {a.name(), b.name()};
  return declare_value(std::move(statement));
}

Expr Declarations::let(const std::string& name, const Expr& value) { return let(name, {}, value); }

Expr Declarations::let(const std::string& name, const std::vector<Expr>& arguments, const Expr& value) {
  Statement statement = begin(Declares::let, name, {}, value);
  for (const auto& argument : arguments) statement.arguments.push_back(argument.name());
  return declare_value(std::move(statement));
}

void Declarations::require(const std::string& name, const Each& indices, const Expr& condition,
                           const std::string& message) {
  Statement statement = begin(Declares::requirement, name, indices, condition);
  statement.message = message;
  declare(std::move(statement));
}

void Declarations::rule(const std::string& name, const Expr& condition) { rule(name, {}, condition); }

void Declarations::rule(const std::string& name, const Each& indices, const Expr& condition) {
  declare(begin(Declares::rule, name, indices, condition));
}

void Declarations::minimize(const std::string& name, const Expr& value, const Expr& priority) {
  declare(objective(name, value, priority, false));
}

void Declarations::maximize(const std::string& name, const Expr& value, const Expr& priority) {
  declare(objective(name, value, priority, true));
}

void Declarations::output(const std::string& name, const Expr& value) { output(name, {}, value); }

void Declarations::output(const std::string& name, const Each& indices, const Expr& value) {
  declare(begin(Declares::output, name, indices, value));
}

}  // namespace seqcp
