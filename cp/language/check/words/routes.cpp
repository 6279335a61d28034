#include "cp/language/check/expressions/expressions.hpp"
#include "cp/language/check/words/words.hpp"
#include "cp/model/suggest.hpp"
#include "cp/model/term_places.hpp"

namespace seqcp::checking {
namespace {

Term visit_property(Context& ctx, const Written& call, Op op) {
  Term visit = value(ctx, call.arg(0));
  const int family = call.arity() == 2 ? family_named(ctx, call.arg(1)) : family_of(ctx.program, visit);
  visit = ctx.terms.expect(std::move(visit), ctx.terms.visit_type(family), "a visit");
  refuse_route_end(ctx, visit);
  return visit_word(ctx, op, family, std::move(visit));
}

Term together_or_before(Context& ctx, const Written& call, Op op) {
  const Global* last = ctx.symbols.named(ctx.symbols.expand(call.arg(call.arity() - 1)), Declares::sequence);
  const std::size_t count = call.arity() - (last != nullptr ? 1 : 0);
  if (count < 2) ctx.terms.fail("'{}' needs at least two visits", call->name);
  const int family = last != nullptr ? ctx.definitions.need(*last) : family_of(ctx.program, value(ctx, call.arg(0)));
  std::vector<Term> pairs;
  for (std::size_t i = 0; i + 1 < count; ++i) {
    for (std::size_t j = i + 1; j < (op == Op::together ? i + 2 : count); ++j) {
      Term first = visit_in(ctx, family, call.arg(i), "a visit");
      pairs.push_back(
          ctx.terms.make(op, boolean_type, family, std::move(first), visit_in(ctx, family, call.arg(j), "a visit")));
    }
  }
  return ctx.terms.fold(Op::logical_and, std::move(pairs));
}

Term used(Context& ctx, const Written& call, Op op) {
  const Term which = route(ctx, call.arg(0), call->name);
  return ctx.terms.make(op, boolean_type, which.ref, which);
}

/// The capacity rule may be declared later, so `name` keeps the rule's name until `resolve_loads` looks it up.
Term load(Context& ctx, const Written& call, Op op) {
  Term visit = value(ctx, call.arg(0));
  family_of(ctx.program, visit);
  refuse_route_end(ctx, visit);
  Term term = ctx.terms.make(op, real_type, -1, std::move(visit));
  if (call.arity() == 2) {
    const auto& rule = *call->args[1];
    if (rule.form != Form::name && rule.form != Form::text)
      ctx.terms.fail_at(rule.where, "expected the name of a capacity rule");
    term.name = rule.name;
  }
  return term;
}

Term length(Context& ctx, const Written& call, Op op) {
  Generator legs = route_generator(ctx, Generator::Over::legs, route(ctx, call.arg(0), call->name));
  const Term a = ctx.terms.bound_by(legs);
  const Term b = ctx.terms.bound_by(legs, true);
  Term leg = ctx.terms.expect(value_at(ctx, call.arg(1), {nullptr, &a, &b}), real_type, "a leg's length");
  const Type type = arithmetic_type(leg.type, leg.type);
  return ctx.terms.over(op, type, {std::move(legs)}, std::move(leg));
}

Term transition_times(Context& ctx, const Written& call, Op op) {
  Generator legs = route_generator(ctx, Generator::Over::legs, route(ctx, call.arg(0), call->name));
  const Term a = ctx.terms.bound_by(legs);
  const Term b = ctx.terms.bound_by(legs, true);
  Term start = value_at(ctx, call.arg(1), {&a});
  const bool per_visit = (start.op == Op::variable || start.op == Op::quantity) && start.args.size() == 1 &&
                         start.args[0].op == Op::bound && start.args[0].ref == a.ref;
  if (!per_visit) throw Error(start.where, "the times must be a variable over the route's table, without an index");
  Term service = ctx.terms.expect(value_at(ctx, call.arg(2), {&a}), real_type, "the service time");
  Term travel = ctx.terms.expect(value_at(ctx, call.arg(3), {nullptr, &a, &b}), real_type, "the travel time");
  Term departure = arithmetic(ctx.terms, Op::add, std::move(start), std::move(service), "+");
  Term arrival = arithmetic(ctx.terms, Op::add, std::move(departure), std::move(travel), "+");
  Term in_time = comparison(ctx.terms, "<=", std::move(arrival), value_at(ctx, call.arg(1), {&b}));
  return ctx.terms.over(op, boolean_type, {std::move(legs)}, std::move(in_time));
}

}  // namespace

Words route_words() {
  return {
      {"served", {visit_property, Op::served, 1, 2, "served(visit) or served(visit, sequence)"}},
      {"vehicle", {visit_property, Op::vehicle, 1, 2, "vehicle(visit) or vehicle(visit, sequence)"}},
      {"position", {visit_property, Op::position, 1, 2, "position(visit) or position(visit, sequence)"}},
      {"next", {visit_property, Op::next, 1, 2, "next(visit) or next(visit, sequence)"}},
      {"previous", {visit_property, Op::previous, 1, 2, "previous(visit) or previous(visit, sequence)"}},
      {"together", {together_or_before, Op::together, 2, Word::many, "together(a, b, ...)"}},
      {"before", {together_or_before, Op::before, 2, Word::many, "before(a, b, ...)"}},
      {"used", {used, Op::used, 1, 1, "used(route[v])"}},
      {"load", {load, Op::load, 1, 2, "load(visit) or load(visit, rule)"}},
      {"length", {length, Op::sum, 2, 2, "length(route[v], matrix)"}},
      {"transition_times", {transition_times, Op::all, 4, 4, "transition_times(route[v], time, service, travel)"}},
  };
}

void resolve_loads(const Program& program, Term& term) {
  for_each_child(term, [&](Term& child) { resolve_loads(program, child); });
  if (term.op != Op::load) return;
  const int table = term.args[0].type.table;
  const std::string rule = std::exchange(term.name, "");
  std::vector<std::string> known;
  for (int i = 0; i < std::ssize(program.loads); ++i) {
    const LoadDeclaration& carried = program.loads[i];
    if (program.families[carried.family].table != table) continue;
    known.push_back(carried.name);
    if (!rule.empty() && rule != carried.name) continue;
    term.ref = i;
    return;
  }
  throw Error(term.where, fmt::format("'load' reads a capacity rule, but there is none{} over {}{}",
                                      rule.empty() ? "" : " called '" + rule + "'", program.tables[table].name,
                                      suggestion(rule, known)));
}

}  // namespace seqcp::checking
