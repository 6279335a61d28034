#include <fmt/format.h>
#include <fmt/ranges.h>

#include "cp/language/check/checker.hpp"
#include "cp/model/suggest.hpp"

namespace seqcp::checking {
namespace {

/// Whether `visit` reads the very column or parameter that a route's `from` or `to` does.
bool names_end(const Term& visit, const Term& end) {
  const bool comparable = end.op == Op::parameter || (end.op == Op::column && end.args[0].op == Op::bound);
  return comparable && visit.op == end.op && visit.ref == end.ref && visit.ref2 == end.ref2;
}

}  // namespace

Term Checker::name_value(const Written& name) {
  if (const Local* local = find_local(name)) {
    Term term = local->term;
    term.where = here_;
    if (term.op == Op::column) need_column(term.ref, term.ref2);
    spend();
    return term;
  }
  const Global* global = find_global(name->name);
  if (global == nullptr) fail_unknown(name);
  const Declares declares = global->statement->declares;
  if (declares == Declares::table) {
    fail(fmt::format("'{0}' is a table; take its rows with 'for x in {0}', or one row with {0}[id]", name->name));
  }
  const std::size_t arity = index_types(*global).size();
  if (arity == 1 && focus_.row != nullptr && (declares == Declares::variable || declares == Declares::quantity)) {
    return element(*global, {in_focus(focus_.row)});
  }
  if (declares == Declares::matrix && focus_.from != nullptr)
    return element(*global, {in_focus(focus_.from), in_focus(focus_.to)});
  return element(*global, {});
}

Term Checker::member(const Written& written) {
  const Written owner = expand(written.arg(0));
  if (const Global* table = named(owner, Declares::table)) {
    if (focus_.row == nullptr) {
      column(constant(no_row, row_type(table->index)), written->name);
      fail(fmt::format("'{0}.{1}' is a whole column; read one row's, as in x.{1} for x in {0}", owner->name,
                       written->name));
    }
    if (!fits(focus_.row->type, row_type(table->index))) {
      fail(fmt::format("this column is read for {}, so it cannot be one of {}", describe(focus_.row->type),
                       owner->name));
    }
    Term row = in_focus(focus_.row);
    row.type = row_type(table->index);
    return column(std::move(row), written->name);
  }
  Term object = value(owner);
  if (object.type.kind != Kind::route) return column(std::move(object), written->name);
  if (written->name != "start" && written->name != "end") {
    fail(fmt::format("a route has a 'start' and an 'end', but no '{}'", written->name));
  }
  const int family = object.ref;
  return make(written->name == "start" ? Op::start : Op::end, row_type(program_.families[family].table), family,
              std::move(object));
}

Term Checker::column(Term row, const std::string& name) {
  const int table = row.type.table;
  if (row.type.kind != Kind::row || table < 0) {
    fail(fmt::format("only a row has columns, but '.{}' follows {}", name, describe(row.type)));
  }
  looked_up_.push_back(globals_.at(program_.tables[table].name).statement);
  if (name == "id") return make(Op::id, text_type, table, std::move(row));
  std::vector<std::string> known{"id"};
  const auto& columns = program_.tables[table].columns;
  for (int i = 0; i < std::ssize(columns); ++i) {
    known.push_back(columns[i].name);
    if (columns[i].name != name) continue;
    need_column(table, i);
    Term term = make(Op::column, columns[i].type, table, std::move(row));
    term.ref2 = i;
    return term;
  }
  std::string hint = suggestion(name, known);
  if (const Global* global = find_global(name);
      global != nullptr &&
      (global->statement->declares == Declares::variable || global->statement->declares == Declares::quantity)) {
    hint = fmt::format("; {} is read as {}[...]", noun(global->statement->declares), name);
  }
  if (hint.empty()) hint = fmt::format("; it has {}, and 'extend' adds more", fmt::join(known, ", "));
  fail(fmt::format("'{}' has no column '{}'{}", program_.tables[table].name, name, hint));
}

Term Checker::indexed(const Written& written) {
  const Written owner = expand(written.arg(0));
  const Global* global = owner->form == Form::name && find_local(owner) == nullptr ? find_global(owner->name) : nullptr;
  if (global == nullptr) {
    if (owner->form == Form::name && find_local(owner) == nullptr) fail_unknown(owner);
    if (written->args[0]->form == Form::member) fail(fmt::format("a column takes no index; write x.{}", owner->name));
    return subscripted(written);
  }
  std::vector<Term> indices;
  for (std::size_t i = 1; i < written.arity(); ++i) indices.push_back(value(written.arg(i)));
  if (global->statement->declares != Declares::table) return element(*global, std::move(indices));
  if (indices.size() != 1) fail(fmt::format("a row is found by one id, as in {}[\"A\"]", owner->name));
  return lookup(need(*global), std::move(indices[0]));
}

/// Two indices pick a cell of each whole matrix in the expression, and one a row of each whole column or variable.
Term Checker::subscripted(const Written& written) {
  std::vector<Term> indices;
  for (std::size_t i = 1; i < written.arity(); ++i) indices.push_back(value(written.arg(i)));
  Subscript subscript{written, focus_};
  Focus focus{.subscript = &subscript};
  if (indices.size() == 1) focus.row = &indices.front();
  if (indices.size() == 2) focus = {nullptr, &indices.front(), &indices.back(), &subscript};
  Term term = value_at(written.arg(0), focus);
  if (!subscript.read) fail(describe(term.type) + " takes no index");
  return term;
}

/// `place` is one of those in `focus_`.
Term Checker::in_focus(const Term* place) {
  Subscript* subscript = focus_.subscript;
  if (subscript == nullptr) return *place;
  subscript->read = true;
  return value_at(subscript->written.arg(place == focus_.to ? 2 : 1), subscript->outer);
}

std::vector<Type> Checker::index_types(const Global& global) {
  const int index = need(global);
  const auto types_of = [](const std::vector<Generator>& generators) {
    std::vector<Type> types;
    types.reserve(generators.size());
    for (const auto& generator : generators) types.push_back(generator.type);
    return types;
  };
  switch (global.statement->declares) {
    case Declares::matrix:
      return {row_type(program_.matrices[index].from_table), row_type(program_.matrices[index].to_table)};
    case Declares::visits: return types_of(program_.visits[index].indices);
    case Declares::variable: return types_of(program_.variables[index].indices);
    case Declares::quantity: return {row_type(program_.families[program_.quantities[index].family].table)};
    case Declares::sequence:
      if (program_.families[index].index_table < 0) return {};
      return {row_type(program_.families[index].index_table)};
    default: return {};
  }
}

Term Checker::element(const Global& global, std::vector<Term> indices) {
  const std::string& name = global.statement->name;
  const std::vector<Type> types = index_types(global);
  if (indices.size() != types.size()) {
    if (types.empty()) fail(fmt::format("'{}' takes no index", name));
    std::vector<std::string> wanted;
    wanted.reserve(types.size());
    for (const auto& type : types) wanted.push_back(describe(type));
    fail(fmt::format("'{0}' needs {1}: {0}[{2}]", name,
                     types.size() == 1 ? "an index" : fmt::format("{} indices", types.size()),
                     fmt::join(wanted, ", ")));
  }
  for (std::size_t i = 0; i < types.size(); ++i) {
    indices[i] = expect(std::move(indices[i]), types[i], fmt::format("this index of '{}'", name));
  }
  const int index = global.index;
  switch (global.statement->declares) {
    case Declares::matrix: return make_from(Op::matrix, real_type, index, std::move(indices));
    case Declares::visits:
      return make_from(Op::visit, row_type(program_.visits[index].table), index, std::move(indices));
    case Declares::sequence:
      return make(Op::route, {Kind::route, Kind::real, program_.families[index].table}, index,
                  indices.empty() ? constant(0, integer_type) : as_row(std::move(indices[0])));
    case Declares::quantity:
      refuse_route_end(indices[0]);
      return make_from(Op::quantity, program_.quantities[index].type, index, std::move(indices));
    case Declares::variable:
      if (program_.variables[index].per_visit) {
        refuse_route_end(indices[0]);
      } else {
        for (auto& row : indices) row = as_row(std::move(row));
      }
      return make_from(Op::variable, program_.variables[index].type, index, std::move(indices));
    default: return make(Op::parameter, program_.parameters[index].type, index);
  }
}

Term Checker::lookup(int table, Term id) {
  if (id.type.kind != Kind::text) {
    if (!is_number(id.type))
      throw Error(id.where, "an id is a text or a whole number, but this is " + describe(id.type));
    id = expect(std::move(id), integer_type, "an id");
  }
  return make(Op::lookup, row_type(table), table, std::move(id));
}

/// What is indexed by rows must see a route's end or a declared visit as its row.
Term Checker::as_row(Term visit) {
  const Type type = visit.type;
  const bool plain_row = visit.op == Op::column || visit.op == Op::lookup || visit.op == Op::row_of ||
                         visit.op == Op::vehicle || (visit.op == Op::bound && row_slots_.contains(visit.ref));
  if (type.kind != Kind::row || first_family(type.table) < 0 || plain_row) return visit;
  return make(Op::row_of, type, type.table, std::move(visit));
}

/// Such a row is never served, so the rule would be skipped without a word.
void Checker::refuse_route_end(const Term& visit) {
  for (const auto& family : program_.families) {
    if (family.table != visit.type.table) continue;
    need(globals_.at(family.name));
    const bool start = names_end(visit, family.from);
    const bool end = names_end(visit, family.to);
    if (!start && !end) continue;
    const std::string route = family.name + (family.index_table < 0 ? "" : "[v]");
    const std::string both = start && end ? fmt::format(" or {}.end", route) : "";
    throw Error(visit.where, fmt::format("this row has no visit of its own, as a route {}s there; write {}.{}{}",
                                         start ? "start" : "end", route, start ? "start" : "end", both));
  }
}

}  // namespace seqcp::checking
