#include <algorithm>

#include "cp/language/check/expressions/expressions.hpp"
#include "cp/model/term_places.hpp"

namespace seqcp::checking {
namespace {

using Over = Generator::Over;

Generator new_generator(Context& ctx, Over over, int ref, const Type& type, std::vector<Term> args = {}) {
  const int slot = over == Over::table ? ctx.terms.new_row_slot() : ctx.terms.new_slot();
  return {over, ref, slot, -1, "", "", type, std::move(args), {}};
}

Generator table_generator(Context& ctx, const Global& table) {
  return new_generator(ctx, Over::table, ctx.definitions.need(table), row_type(table.index));
}

}  // namespace

std::vector<Generator> generators(Context& ctx, const std::vector<syntax::Binding>& bindings,
                                  Environment& environment) {
  if (std::ssize(bindings) > syntax::deepest) ctx.terms.fail("there are too many indices here");
  std::vector<Generator> all;
  std::set<std::string> names;
  for (const auto& binding : bindings) {
    const auto place = ctx.terms.at(binding.where);
    for (const auto& name : {binding.name, binding.second_name}) {
      if (!name.empty() && !names.insert(name).second) ctx.terms.fail("two indices are called '{}'", name);
    }
    Generator& generator = all.emplace_back(domain(ctx, {binding.domain, environment}));
    if (generator.over == Over::legs && binding.second_name.empty())
      ctx.terms.fail("a leg has two ends: write (a, b) in legs(...)");
    if (generator.over != Over::legs && !binding.second_name.empty()) ctx.terms.fail("only legs(...) gives pairs");
    generator.name = binding.name;
    generator.second_name = binding.second_name;
    environment = ctx.symbols.with_name(environment, binding.name, ctx.terms.bound_by(generator));
    environment = ctx.symbols.with_name(environment, binding.second_name, ctx.terms.bound_by(generator, true));
    for (const auto& filter : binding.filters)
      attach_filter(typed(ctx, {filter, environment}, boolean_type, "what follows 'where'"), all);
  }
  return all;
}

Generator domain(Context& ctx, const Written& written) {
  const Written source = ctx.symbols.expand(written);
  const auto place = ctx.terms.at(source->where);
  if (const Global* table = ctx.symbols.named(source, Declares::table)) return table_generator(ctx, *table);
  if (source->form == Form::call && source->name == "legs") {
    if (source.arity() != 1) ctx.terms.fail("write legs(route[v])");
    return route_generator(ctx, Over::legs, route(ctx, source.arg(0), "legs"));
  }
  if (const Global* visits = ctx.symbols.named(source, Declares::visits))
    return new_generator(ctx, Over::visits, visits->index,
                         row_type(ctx.program.visits[ctx.definitions.need(*visits)].table));
  if (source->form == Form::range) {
    std::vector<Term> ends;
    for (std::size_t i = 0; i < 2; ++i)
      require_data(ends.emplace_back(typed(ctx, source.arg(i), integer_type, "a range's end")), "a range's end");
    return new_generator(ctx, Over::range, -1, integer_type, std::move(ends));
  }
  Term collection = value(ctx, source);
  const Type type = collection.type;
  if (type.kind == Kind::route) return route_generator(ctx, Over::route, std::move(collection));
  if (type.kind != Kind::set)
    ctx.terms.fail("expected a table, a range, a set, a route or visits, but this is " + ctx.terms.describe(type));
  return new_generator(ctx, Over::set, -1, element_type(type), {std::move(collection)});
}

Generator route_generator(Context& ctx, Over over, Term route) {
  Generator generator = new_generator(ctx, over, route.ref, ctx.terms.visit_type(route.ref));
  if (over == Over::legs) {
    generator.second_slot = ctx.terms.new_slot();
    generator.name = "a";
    generator.second_name = "b";
  }
  generator.args.push_back(std::move(route));
  return generator;
}

int index_table(Context& ctx, const syntax::Binding& binding, const std::string& role) {
  const auto place = ctx.terms.at(binding.where);
  const Written source = ctx.symbols.expand({binding.domain, {}});
  if (source->form != Form::name || !binding.filters.empty() || !binding.second_name.empty())
    ctx.terms.fail("{} is indexed by a whole table; derive one with 'table t(...) for k in ... where ...'", role);
  ctx.symbols.resolve_table(source->name, source->where);
  return ctx.definitions.need(source->name);
}

Term comprehension(Context& ctx, const Written& written) {
  const auto place = ctx.terms.at(written->where);
  Environment environment = written.environment;
  std::vector<Generator> all = generators(ctx, written->bindings, environment);
  Term body = value(ctx, {written->args[0], environment});
  const Type type = body.type;
  return ctx.terms.over(Op::list, type, std::move(all), std::move(body));
}

std::optional<Term> try_list(Context& ctx, const Written& written) {
  const Written source = ctx.symbols.expand(written);
  const auto place = ctx.terms.at(source->where);
  if (source->form == Form::comprehension) return comprehension(ctx, source);
  if (source->form == Form::list) {
    if (source.arity() == 0) ctx.terms.fail("this list is empty");
    if (source.arity() == 1 && source->args[0]->form == Form::comprehension) return comprehension(ctx, source.arg(0));
    std::vector<Term> items = values(ctx, source, 0);
    const Type type = shared_type(ctx.terms, items, "a list's items");
    return ctx.terms.make_from(Op::list, type, -1, std::move(items));
  }

  const auto list_over = [&](Generator generator, const auto& item_at) {
    Term item = item_at(ctx.terms.bound_by(generator));
    const Type type = item.type;
    return ctx.terms.over(Op::list, type, {std::move(generator)}, std::move(item));
  };
  if (ctx.symbols.named(source, Declares::table) != nullptr || ctx.symbols.named(source, Declares::visits) != nullptr) {
    return list_over(domain(ctx, source), [](Term row) { return row; });
  }
  const Global* table =
      source->form == Form::member ? ctx.symbols.named(ctx.symbols.expand(source.arg(0)), Declares::table) : nullptr;
  if (table != nullptr) {
    return list_over(table_generator(ctx, *table), [&](Term row) { return column(ctx, std::move(row), source->name); });
  }
  const Global* variable = ctx.symbols.named(source, Declares::variable);
  if (variable != nullptr && index_types(ctx, *variable).size() == 1) {
    return list_over(domain(ctx, {variable->statement->indices[0].domain, {}}),
                     [&](Term index) { return element(ctx, *variable, {std::move(index)}); });
  }
  return std::nullopt;
}

Term list(Context& ctx, const Written& written, const std::string& role) {
  std::optional<Term> items = try_list(ctx, written);
  if (!items)
    ctx.terms.reject(value(ctx, written), role + " must be a list, such as a whole column or [... for x in ...]");
  std::vector<Term> guards;
  for (auto& generator : items->generators) {
    for (const auto& arg : generator.args) require_data(arg, "what a list runs over");
    std::ranges::copy_if(generator.filters, std::back_inserter(guards), &Term::decided);
    std::erase_if(generator.filters, [](const Term& filter) { return filter.decided; });
  }
  if (guards.empty()) return std::move(*items);
  // A filter that reads the plan makes its item absent instead of removing it, so that parallel lists stay aligned.
  const Type type = items->args.front().type;
  items->args.front() = ctx.terms.make(Op::choose, type, -1, ctx.terms.fold(Op::logical_and, std::move(guards)),
                                       std::move(items->args.front()), ctx.terms.constant(absent, type));
  return std::move(*items);
}

}  // namespace seqcp::checking
