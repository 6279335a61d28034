#include <fmt/format.h>

#include "cp/language/check/checker.hpp"
#include "cp/model/suggest.hpp"
#include "cp/model/term_places.hpp"

namespace seqcp::checking {

/// -1 if no sequence orders the table.
int Checker::first_family(int table) const {
  for (int family = 0; family < std::ssize(program_.families); ++family) {
    if (program_.families[family].table == table) return family;
  }
  return -1;
}

int Checker::family_of(const Term& visit) const {
  const int family = visit.type.kind == Kind::row ? first_family(visit.type.table) : -1;
  if (family >= 0) return family;
  const std::string wanted =
      program_.families.empty() ? "a row that a sequence orders" : describe(row_type(program_.families[0].table));
  throw Error(visit.where, fmt::format("a visit must be {}, but this is {}", wanted, describe(visit.type)));
}

int Checker::family_named(const Written& written) {
  const Written name = expand(written);
  if (const Global* family = named(name, Declares::sequence)) return need(*family);
  const auto place = at(name->where);
  fail("expected the name of a sequence variable, without an index" +
       suggestion(name->name, names_of(Declares::sequence)));
}

Term Checker::route(const Written& written, const std::string& role) {
  Term term = value(written);
  if (term.type.kind != Kind::route) {
    throw Error(term.where,
                fmt::format("'{}' needs a route, such as route[v], but this is {}", role, describe(term.type)));
  }
  return term;
}

Term Checker::visit_in(int family, const Written& written, const std::string& role) {
  Term visit = typed(written, row_type(program_.families[family].table), role);
  refuse_route_end(visit);
  return visit;
}

Term Checker::visit_word(Op op, int family, Term visit) {
  const FamilyDeclaration& declared = program_.families[family];
  need(globals_.at(declared.name));
  Type type = row_type(declared.table);
  if (op == Op::served) type = boolean_type;
  if (op == Op::position) type = integer_type;
  if (op == Op::vehicle) type = declared.index_table < 0 ? integer_type : row_type(declared.index_table);
  return make(op, type, family, std::move(visit));
}

Term Checker::about_visit(const Written& call, Op op) {
  Term visit = value(call.arg(0));
  const int family = call.arity() == 2 ? family_named(call.arg(1)) : family_of(visit);
  visit = expect(std::move(visit), row_type(program_.families[family].table), "a visit");
  refuse_route_end(visit);
  return visit_word(op, family, std::move(visit));
}

Term Checker::about_pairs(const Written& call, Op op) {
  const Global* last = named(expand(call.arg(call.arity() - 1)), Declares::sequence);
  const std::size_t count = call.arity() - (last != nullptr ? 1 : 0);
  if (count < 2) fail(fmt::format("'{}' needs at least two visits", call->name));
  const int family = last != nullptr ? need(*last) : family_of(value(call.arg(0)));
  std::vector<Term> pairs;
  for (std::size_t i = 0; i + 1 < count; ++i) {
    for (std::size_t j = i + 1; j < (op == Op::together ? i + 2 : count); ++j) {
      Term first = visit_in(family, call.arg(i), "a visit");
      pairs.push_back(make(op, boolean_type, family, std::move(first), visit_in(family, call.arg(j), "a visit")));
    }
  }
  return fold(Op::logical_and, std::move(pairs));
}

Term Checker::used(const Written& call, Op op) {
  Term which = route(call.arg(0), call->name);
  const int family = which.ref;
  return make(op, boolean_type, family, std::move(which));
}

/// The capacity rule may come later, so `resolve_loads` finds it; until then `name` holds the one asked for.
Term Checker::load(const Written& call, Op op) {
  Term visit = value(call.arg(0));
  family_of(visit);
  refuse_route_end(visit);
  Term term = make(op, real_type, -1, std::move(visit));
  if (call.arity() == 2) {
    const auto& rule = *call->args[1];
    const auto place = at(rule.where);
    if (rule.form != Form::name && rule.form != Form::text) fail("expected the name of a capacity rule");
    term.name = rule.name;
  }
  return term;
}

void Checker::resolve_loads(Term& term) {
  for_each_child(term, [&](Term& child) { resolve_loads(child); });
  if (term.op != Op::load) return;
  const int table = term.args[0].type.table;
  const std::string rule = std::exchange(term.name, "");
  std::vector<std::string> known;
  for (int i = 0; i < std::ssize(program_.loads); ++i) {
    const LoadDeclaration& carried = program_.loads[i];
    if (program_.families[carried.family].table != table) continue;
    if (rule.empty() || rule == carried.name) {
      term.ref = i;
      return;
    }
    known.push_back(carried.name);
  }
  throw Error(term.where, fmt::format("'load' reads a capacity rule, but there is none{} over {}{}",
                                      rule.empty() ? "" : " called '" + rule + "'", program_.tables[table].name,
                                      suggestion(rule, known)));
}

Term Checker::length(const Written& call, Op op) {
  Generator legs = route_generator(Generator::Over::legs, route(call.arg(0), call->name));
  const Term a = bound_by(legs);
  const Term b = bound_by(legs, true);
  Term leg = expect(value_at(call.arg(1), {nullptr, &a, &b}), real_type, "a leg's length");
  const Type type = arithmetic_type(leg.type, leg.type);
  return over(op, type, {std::move(legs)}, std::move(leg));
}

Term Checker::transition_times(const Written& call, Op op) {
  Generator legs = route_generator(Generator::Over::legs, route(call.arg(0), call->name));
  const Term a = bound_by(legs);
  const Term b = bound_by(legs, true);
  Term start = value_at(call.arg(1), {&a});
  const bool per_visit = (start.op == Op::variable || start.op == Op::quantity) && start.args.size() == 1 &&
                         start.args[0].op == Op::bound && start.args[0].ref == a.ref;
  if (!per_visit) throw Error(start.where, "the times must be a variable over the route's table, without an index");
  Term service = expect(value_at(call.arg(2), {&a}), real_type, "the service time");
  Term travel = expect(value_at(call.arg(3), {nullptr, &a, &b}), real_type, "the travel time");
  Term departure = arithmetic(Op::add, std::move(start), std::move(service), "+");
  Term arrival = arithmetic(Op::add, std::move(departure), std::move(travel), "+");
  Term in_time = comparison("<=", std::move(arrival), value_at(call.arg(1), {&b}));
  return over(op, boolean_type, {std::move(legs)}, std::move(in_time));
}

}  // namespace seqcp::checking
