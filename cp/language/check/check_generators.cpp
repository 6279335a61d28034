#include <fmt/format.h>

#include <algorithm>

#include "cp/language/check/checker.hpp"
#include "cp/model/term_places.hpp"

namespace seqcp::checking {

using Over = Generator::Over;

/// Adds the bound names to `environment`.
std::vector<Generator> Checker::generators(const std::vector<syntax::Binding>& bindings, Environment& environment) {
  if (std::ssize(bindings) > syntax::deepest) fail("there are too many indices here");
  std::vector<Generator> all;
  std::set<std::string> names;
  for (const auto& binding : bindings) {
    const auto place = at(binding.where);
    for (const auto& name : {binding.name, binding.second_name}) {
      if (!name.empty() && !names.insert(name).second) fail(fmt::format("two indices are called '{}'", name));
    }
    all.push_back(generator(binding, environment));
    environment = with_name(environment, binding.name, bound_by(all.back()));
    environment = with_name(environment, binding.second_name, bound_by(all.back(), true));
    for (const auto& filter : binding.filters) {
      attach_filter(typed({filter, environment}, boolean_type, "what follows 'where'"), all);
    }
  }
  return all;
}

Generator Checker::generator(const syntax::Binding& binding, Environment environment) {
  Generator generator = domain({binding.domain, environment});
  if (generator.over == Over::legs && binding.second_name.empty())
    fail("a leg has two ends: write (a, b) in legs(...)");
  if (generator.over != Over::legs && !binding.second_name.empty()) fail("only legs(...) gives pairs");
  generator.name = binding.name;
  generator.second_name = binding.second_name;
  return generator;
}

Generator Checker::domain(const Written& written) {
  const Written source = expand(written);
  const auto place = at(source->where);
  if (const Global* table = named(source, Declares::table)) return table_generator(table->index);
  if (source->form == Form::call && source->name == "legs") {
    if (source.arity() != 1) fail("write legs(route[v])");
    return route_generator(Over::legs, route(source.arg(0), "legs"));
  }
  Generator generator;
  if (const Global* visits = named(source, Declares::visits)) {
    generator.over = Over::visits;
    generator.ref = need(*visits);
    generator.type = row_type(program_.visits[generator.ref].table);
  } else if (source->form == Form::range) {
    generator.over = Over::range;
    generator.type = integer_type;
    for (std::size_t i = 0; i < 2; ++i) {
      generator.args.push_back(typed(source.arg(i), integer_type, "a range's end"));
      require_data(generator.args.back(), "a range's end");
    }
  } else {
    Term collection = value(source);
    if (collection.type.kind == Kind::route) return route_generator(Over::route, std::move(collection));
    if (collection.type.kind != Kind::set) {
      fail("expected a table, a range, a set, a route or visits, but this is " + describe(collection.type));
    }
    generator.over = Over::set;
    generator.type = element_type(collection.type);
    generator.args.push_back(std::move(collection));
  }
  generator.slot = new_slot();
  return generator;
}

Generator Checker::table_generator(int table) {
  need_table(table);
  Generator generator;
  generator.ref = table;
  generator.type = row_type(table);
  generator.slot = new_slot();
  row_slots_.insert(generator.slot);
  return generator;
}

Generator Checker::route_generator(Over over, Term route) {
  Generator generator;
  generator.over = over;
  generator.ref = route.ref;
  generator.type = row_type(program_.families[route.ref].table);
  generator.slot = new_slot();
  if (over == Over::legs) {
    generator.second_slot = new_slot();
    generator.name = "a";
    generator.second_name = "b";
  }
  generator.args.push_back(std::move(route));
  return generator;
}

Term Checker::bound_by(const Generator& generator, bool second) {
  const bool decided = !generator.args.empty() && generator.args[0].decided;
  return bound(second ? generator.second_slot : generator.slot, generator.type, decided);
}

/// The table of an index that can be nothing else.
int Checker::index_table(const syntax::Binding& binding, const std::string& role) {
  const auto place = at(binding.where);
  const Written source = expand({binding.domain, {}});
  if (source->form != Form::name || !binding.filters.empty() || !binding.second_name.empty()) {
    fail(fmt::format("{} is indexed by a whole table; 'table t(...) for k in ... where ...' derives one", role));
  }
  const int table = resolve_table(source->name, source->where);
  need_table(table);
  return table;
}

/// `body for ...` as a list, which its user turns into a sum or the like.
Term Checker::comprehension(const Written& written) {
  const auto place = at(written->where);
  Environment environment = written.environment;
  std::vector<Generator> all = generators(written->bindings, environment);
  Term body = value({written->args[0], environment});
  const Type type = body.type;
  return over(Op::list, type, std::move(all), std::move(body));
}

/// A list has the type of its items.
std::optional<Term> Checker::try_list(const Written& written) {
  const Written source = expand(written);
  const auto place = at(source->where);
  if (source->form == Form::comprehension) return comprehension(source);
  if (source->form == Form::list) {
    if (source.arity() == 0) fail("this list is empty");
    if (source.arity() == 1 && source->args[0]->form == Form::comprehension) return comprehension(source.arg(0));
    std::vector<Term> items;
    for (std::size_t i = 0; i < source.arity(); ++i) items.push_back(value(source.arg(i)));
    const Type type = shared_type(items, "a list's items");
    return make_from(Op::list, type, -1, std::move(items));
  }

  const auto list_over = [&](Generator generator, const auto& item_at) {
    Term item = item_at(bound_by(generator));
    const Type type = item.type;
    return over(Op::list, type, {std::move(generator)}, std::move(item));
  };
  if (named(source, Declares::table) != nullptr || named(source, Declares::visits) != nullptr) {
    return list_over(domain(source), [](Term row) { return row; });
  }
  if (const Global* table = source->form == Form::member ? named(expand(source.arg(0)), Declares::table) : nullptr) {
    return list_over(table_generator(table->index), [&](Term row) { return column(std::move(row), source->name); });
  }
  if (const Global* variable = named(source, Declares::variable);
      variable != nullptr && index_types(*variable).size() == 1) {
    return list_over(domain({variable->statement->indices[0].domain, {}}),
                     [&](Term index) { return element(*variable, {std::move(index)}); });
  }
  return std::nullopt;
}

Term Checker::list(const Written& written, const std::string& role) {
  std::optional<Term> items = try_list(written);
  if (!items) {
    const Term other = value(written);
    throw Error(other.where,
                fmt::format("{} must be a list, such as a whole column or [... for x in ...], but this is {}", role,
                            describe(other.type)));
  }
  std::vector<Term> guards;
  for (auto& generator : items->generators) {
    for (const auto& arg : generator.args) require_data(arg, "which items a list has");
    std::ranges::copy_if(generator.filters, std::back_inserter(guards), &Term::decided);
    std::erase_if(generator.filters, [](const Term& filter) { return filter.decided; });
  }
  if (guards.empty()) return std::move(*items);
  // The item keeps its place, so that lists stay side by side whatever the plan.
  const Type type = items->args.front().type;
  items->args.front() = make(Op::choose, type, -1, fold(Op::logical_and, std::move(guards)),
                             std::move(items->args.front()), constant(absent, type));
  return std::move(*items);
}

}  // namespace seqcp::checking
