#include "cp/language/check/expressions/expressions.hpp"
#include "cp/model/suggest.hpp"

namespace seqcp::checking {
namespace {

/// Whether `visit` reads the same column or parameter as a route's `from` or `to`.
bool names_end(const Term& visit, const Term& end) {
  const bool comparable = end.op == Op::parameter || (end.op == Op::column && end.args[0].op == Op::bound);
  return comparable && visit.op == end.op && visit.ref == end.ref && visit.ref2 == end.ref2;
}

}  // namespace

int first_family(const Program& program, int table) {
  for (int family = 0; family < std::ssize(program.families); ++family) {
    if (program.families[family].table == table) return family;
  }
  return -1;
}

int family_of(const Program& program, const Term& visit) {
  const int family = visit.type.kind == Kind::row ? first_family(program, visit.type.table) : -1;
  if (family >= 0) return family;
  const std::string wanted = program.families.empty() ? "a row that a sequence orders"
                                                      : describe(row_type(program.families[0].table), program);
  throw Error(visit.where, fmt::format("a visit must be {}, but this is {}", wanted, describe(visit.type, program)));
}

int family_named(Context& ctx, const Written& written) {
  const Written name = ctx.symbols.expand(written);
  if (const Global* family = ctx.symbols.named(name, Declares::sequence)) return ctx.definitions.need(*family);
  ctx.terms.fail_at(name->where, "expected the name of a sequence variable, without an index" +
                                     suggestion(name->name, ctx.symbols.names_of(Declares::sequence)));
}

Term route(Context& ctx, const Written& written, const std::string& role) {
  Term term = value(ctx, written);
  if (term.type.kind != Kind::route) ctx.terms.reject(term, "'" + role + "' needs a route, such as route[v]");
  return term;
}

Term visit_in(Context& ctx, int family, const Written& written, const std::string& role) {
  Term visit = typed(ctx, written, ctx.terms.visit_type(family), role);
  refuse_route_end(ctx, visit);
  return visit;
}

Term visit_word(Context& ctx, Op op, int family, Term visit) {
  const FamilyDeclaration& declared = ctx.program.families[family];
  ctx.definitions.need(declared.name);
  Type type = row_type(declared.table);
  if (op == Op::served) type = boolean_type;
  if (op == Op::position) type = integer_type;
  if (op == Op::vehicle) type = declared.index_table < 0 ? integer_type : row_type(declared.index_table);
  return ctx.terms.make(op, type, family, std::move(visit));
}

Term as_row(Context& ctx, Term visit) {
  const Type type = visit.type;
  const bool plain_row = visit.op == Op::column || visit.op == Op::lookup || visit.op == Op::row_of ||
                         visit.op == Op::vehicle || (visit.op == Op::bound && ctx.terms.is_row_slot(visit.ref));
  if (type.kind != Kind::row || first_family(ctx.program, type.table) < 0 || plain_row) return visit;
  return ctx.terms.make(Op::row_of, type, type.table, std::move(visit));
}

void refuse_route_end(Context& ctx, const Term& visit) {
  for (const auto& family : ctx.program.families) {
    if (family.table != visit.type.table) continue;
    ctx.definitions.need(family.name);
    const bool start = names_end(visit, family.from);
    const bool end = names_end(visit, family.to);
    if (!start && !end) continue;
    const std::string route = family.name + (family.index_table < 0 ? "" : "[v]");
    const std::string both = start && end ? fmt::format(" or {}.end", route) : "";
    throw Error(visit.where, fmt::format("a route {}s at this row, so it is not a stop; write {}.{}{}",
                                         start ? "start" : "end", route, start ? "start" : "end", both));
  }
}

}  // namespace seqcp::checking
