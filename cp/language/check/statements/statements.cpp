#include "cp/language/check/statements/statements.hpp"

#include <fmt/ranges.h>

#include <algorithm>

#include "cp/language/check/expressions/expressions.hpp"
#include "cp/language/check/words/words.hpp"
#include "cp/model/term_places.hpp"

namespace seqcp::checking {
namespace {

void lower_rule(Context& ctx, const Statement& statement) {
  std::size_t next_load = ctx.program.loads.size();
  Environment environment;
  std::vector<Generator> indices = generators(ctx, statement.indices, environment);
  Term condition = typed(ctx, {statement.value, environment}, boolean_type, "a rule");
  while (next_load < ctx.program.loads.size()) ctx.program.loads[next_load++].name = statement.name;
  ctx.program.rules.push_back({statement.name, std::move(indices), std::move(condition), statement.where});
}

void lower_requirement(Context& ctx, const Statement& statement) {
  Environment environment;
  std::vector<Generator> indices = generators(ctx, statement.indices, environment);
  require_definition(indices, "a requirement");
  Term condition = definition(ctx, {statement.value, environment}, boolean_type, "a requirement");
  Term all = ctx.terms.over(Op::list, boolean_type, std::move(indices), std::move(condition));
  ctx.program.requirements.push_back({statement.message, std::move(all), statement.where});
}

void lower_objective(Context& ctx, const Statement& statement) {
  Term priority = statement.priority ? definition(ctx, {statement.priority, {}}, integer_type, "a priority")
                                     : ctx.terms.constant(0, integer_type);
  Term term = typed(ctx, {statement.value, {}}, real_type, "an objective term");
  ctx.program.objectives.push_back(
      {statement.name, statement.maximize, std::move(priority), std::move(term), statement.where});
}

void lower_output(Context& ctx, const Statement& statement) {
  Environment environment;
  std::vector<Generator> indices = generators(ctx, statement.indices, environment);
  const Written written = ctx.symbols.expand({statement.value, environment});
  const bool collects =
      written->form == Form::set && written.arity() == 1 && written->args[0]->form == Form::comprehension;
  Term term = collects ? comprehension(ctx, written.arg(0)) : value(ctx, {statement.value, environment});
  if (term.type.kind == Kind::route) throw Error(term.where, "an output cannot be a route; the plan shows those");
  if (collects) {
    if (term.type.kind == Kind::set) throw Error(term.where, "a set cannot hold sets");
    term.op = Op::set;
    term.type = set_type(term.type);
  }
  ctx.program.outputs.push_back({statement.name, std::move(indices), std::move(term), statement.where});
}

}  // namespace

int Definitions::need(const std::string& name) {
  const Global& global = ctx_.symbols.declared(name);
  const Statement& statement = *global.statement;
  once(name, statement.where, [&] {
    switch (statement.declares) {
      case Declares::parameter: lower_parameter(ctx_, statement, global.index); break;
      case Declares::table: lower_table(ctx_, statement, global.index); break;
      case Declares::matrix: lower_matrix(ctx_, statement, global.index); break;
      case Declares::visits: lower_visits(ctx_, statement, global.index); break;
      case Declares::sequence: lower_family(ctx_, statement, global.index); break;
      case Declares::variable: lower_variable(ctx_, statement, global.index); break;
      case Declares::quantity: lower_quantity_start(ctx_, statement, global.index); break;
      default: break;
    }
  });
  return global.index;
}

void Definitions::need_column(int table, int column) {
  const std::string& name = ctx_.program.tables[table].name;
  need(name);
  const syntax::Column& written = *ctx_.symbols.table_scope(table).columns[column];
  if (written.fallback)
    once(name + "." + written.name, written.where, [&] { lower_column(ctx_, written, table, column); });
}

void Definitions::once(const std::string& name, const Location& where, const std::function<void()>& work) {
  if (done_.contains(name)) return;
  if (const auto open = std::ranges::find(in_progress_, name); open != in_progress_.end())
    ctx_.terms.fail("'{0}' is defined in terms of itself: {1} -> {0}", name,
                    fmt::join(open, in_progress_.end(), " -> "));
  if (std::ssize(in_progress_) >= syntax::deepest) ctx_.terms.fail("definitions are nested too deeply");
  const auto place = ctx_.terms.at(where);
  const ScopedValue implicit(ctx_.implicit, ImplicitIndices{});
  in_progress_.push_back(name);
  work();
  in_progress_.pop_back();
  done_.insert(name);
}

void lower_statement(Context& ctx, const Statement& statement) {
  const auto place = ctx.terms.at(statement.where);
  switch (statement.declares) {
    case Declares::rule: lower_rule(ctx, statement); break;
    case Declares::requirement: lower_requirement(ctx, statement); break;
    case Declares::objective: lower_objective(ctx, statement); break;
    case Declares::output: lower_output(ctx, statement); break;
    case Declares::quantity: lower_quantity_step(ctx, statement, ctx.definitions.need(statement.name)); break;
    case Declares::table: {
      const int table = ctx.definitions.need(statement.name);
      for (int i = 0; i < std::ssize(ctx.program.tables[table].columns); ++i) ctx.definitions.need_column(table, i);
      break;
    }
    case Declares::extension:
    case Declares::let: break;
    default: ctx.definitions.need(statement.name);
  }
}

void finish_terms(Program& program) {
  const auto finish = [&](Term& term, bool at_top) {
    check_constraint_places(term, at_top);
    resolve_loads(program, term);
  };
  const auto finish_indexed = [&](std::vector<Generator>& indices, Term& term, bool at_top) {
    for (auto& index : indices) {
      for (auto& arg : index.args) finish(arg, false);
      for (auto& filter : index.filters) finish(filter, false);
    }
    finish(term, at_top);
  };
  for (auto& quantity : program.quantities) {
    finish(quantity.start, false);
    finish(quantity.step, false);
  }
  for (auto& rule : program.rules) finish_indexed(rule.indices, rule.condition, !any_decided(rule.indices));
  for (auto& requirement : program.requirements) finish(requirement.conditions, false);
  for (auto& objective : program.objectives) finish(objective.value, false);
  for (auto& output : program.outputs) finish_indexed(output.indices, output.value, false);
}

}  // namespace seqcp::checking
