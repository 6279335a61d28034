#include "cp/language/check/checker.hpp"

#include "cp/language/check/covered_visits.hpp"
#include "cp/language/check/expressions/expressions.hpp"
#include "cp/language/check/statements/statements.hpp"

namespace seqcp::checking {
namespace {

/// An unused `let` is checked too, but adds nothing to the program.
void check_unused_lets(Context& ctx) {
  const ScopedValue slots(ctx.program.slot_count, ctx.program.slot_count);
  const ScopedValue loads(ctx.program.loads, ctx.program.loads);
  for (const auto& statement : ctx.statements) {
    if (statement.declares != Declares::let || !statement.arguments.empty() || ctx.symbols.is_used(statement)) continue;
    const auto place = ctx.terms.at(statement.where);
    const Written use{syntax::make(Form::name, statement.name), {}};
    if (ctx.symbols.expand(use)->form == Form::range) {
      domain(ctx, use);
    } else if (!try_list(ctx, use)) {
      const Term anywhere = ctx.terms.constant(no_row, none_type);
      value_at(ctx, use, {&anywhere, &anywhere, &anywhere});
    }
  }
}

Program lower_program(Context& ctx) {
  enter_tables(ctx);
  for (const auto& statement : ctx.statements) {
    ctx.symbols.forget_lookups();
    try {
      lower_statement(ctx, statement);
    } catch (const Error& error) {
      throw ctx.symbols.blame_replacement(error);
    }
  }
  finish_terms(ctx.program);
  check_unused_lets(ctx);
  cover_declared_visits(ctx.program);
  return std::move(ctx.program);
}

}  // namespace

Program check(const std::vector<Statement>& statements) {
  // `param n = 3` is an int only if some use needs an integer. A first pass finds those uses.
  Context first{statements, {}};
  Program program = lower_program(first);
  std::set<int> real_parameters;
  for (const auto& statement : statements) {
    if (statement.declares != Declares::parameter || !statement.type.name.empty()) continue;
    const int index = first.symbols.declared(statement.name).index;
    if (!first.terms.needs_integer(index)) real_parameters.insert(index);
  }
  if (real_parameters.empty()) return program;
  Context second{statements, std::move(real_parameters)};
  return lower_program(second);
}

}  // namespace seqcp::checking
