#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "cp/language/check/checker.hpp"
#include "cp/model/suggest.hpp"

namespace seqcp::checking {

const Local* Checker::find_local(const Written& name) {
  const Local* local = name.environment.innermost;
  while (local != nullptr && local->name != name->name) local = local->outer;
  return local;
}

const Global* Checker::find_global(const std::string& name) const {
  const auto found = globals_.find(name);
  if (found == globals_.end()) return nullptr;
  looked_up_.push_back(found->second.statement);
  return &found->second;
}

/// The declaration that the expression names, if it is of that kind.
const Global* Checker::named(const Written& expanded, Declares declares) const {
  if (expanded->form != Form::name || find_local(expanded) != nullptr) return nullptr;
  const Global* global = find_global(expanded->name);
  return global != nullptr && global->statement->declares == declares ? global : nullptr;
}

/// Looks through `let`s and their arguments, to the expression that they stand for.
Written Checker::expand(Written written) {
  for (;; spend()) {
    const auto place = at(written->where);
    if (written->form == Form::apply) {
      const bool calls = named(written.arg(0), Declares::let) != nullptr &&
                         !globals_.at(written->args[0]->name).statement->arguments.empty();
      written.tree =
          calls ? syntax::make(Form::call, written->args[0]->name, {written->args.begin() + 1, written->args.end()})
                : syntax::make(Form::index, "", written->args);
    } else if (const Local* local = written->form == Form::name ? find_local(written) : nullptr) {
      if (!local->argument.tree) return written;
      written = local->argument;
    } else if (written->form == Form::name || written->form == Form::call) {
      const Global* global = find_global(written->name);
      if (global == nullptr || global->statement->declares != Declares::let) return written;
      const bool other_arity = global->statement->arguments.size() != written.arity();
      if (written->form == Form::call && other_arity && words().contains(written->name)) return written;
      written = expand_let(*global->statement, written);
    } else {
      return written;
    }
  }
}

Written Checker::expand_let(const Statement& let, const Written& use) {
  if (let.arguments.size() != use.arity()) {
    fail(let.arguments.empty() ? fmt::format("'{}' takes no arguments", let.name)
                               : fmt::format("write {}({})", let.name, fmt::join(let.arguments, ", ")));
  }
  std::string circle = let.name;
  int depth = 0;
  for (const Expansion* open = use.environment.expansion; open != nullptr; open = open->outer) {
    circle.insert(0, open->let->name + " -> ");
    if (open->let == &let) fail(fmt::format("'{}' is defined in terms of itself: {}", let.name, circle));
    if (++depth > syntax::deepest) fail("definitions are nested too deeply");
  }
  used_lets_.insert(&let);
  Environment inside{nullptr, &expansions_.emplace_back(Expansion{&let, use.environment.expansion})};
  for (std::size_t i = 0; i < use.arity(); ++i) {
    if (std::count(let.arguments.begin(), let.arguments.end(), let.arguments[i]) > 1) {
      throw Error(let.where, fmt::format("two arguments are called '{}'", let.arguments[i]));
    }
    inside.innermost = &locals_.emplace_back(Local{let.arguments[i], {}, use.arg(i), inside.innermost});
  }
  // An unused `let` is checked as if its own statement used it.
  const bool used_elsewhere = here_.source != let.where.source || here_.line != let.where.line;
  return {used_elsewhere ? syntax::as_used_at(let.value, here_) : let.value, inside};
}

Environment Checker::with_name(Environment environment, const std::string& name, Term term) {
  if (!name.empty()) {
    environment.innermost = &locals_.emplace_back(Local{name, std::move(term), {}, environment.innermost});
  }
  return environment;
}

std::vector<std::string> Checker::names_of(Declares declares) const {
  std::vector<std::string> names;
  for (const auto& statement : statements_) {
    if (statement.declares == declares) names.push_back(statement.name);
  }
  return names;
}

void Checker::fail_unknown(const Written& name) const {
  std::vector<std::string> known;
  std::string hint;
  for (const Local* local = name.environment.innermost; local != nullptr; local = local->outer) {
    known.push_back(local->name);
    const Term& term = local->term;
    const bool in_default = term.op == Op::id;
    const int table = in_default                                            ? term.ref
                      : term.op == Op::bound && term.type.kind == Kind::row ? term.type.table
                                                                            : -1;
    if (table < 0 || !hint.empty()) continue;
    for (const auto& column : program_.tables[table].columns) {
      if (column.name != name->name) continue;
      hint = in_default ? "; a default can read only the columns before it"
                        : fmt::format("; did you mean '{}.{}'?", local->name, column.name);
    }
  }
  for (const auto& global : globals_) known.push_back(global.first);
  known.insert(known.end(), {"true", "false", "none", "inf"});
  if (const auto word = words().find(name->name); hint.empty() && word != words().end()) {
    hint = fmt::format("; the function is written {}", word->second.usage);
  }
  throw Error(name->where.source ? name->where : here_,
              fmt::format("unknown name '{}'{}", name->name, hint.empty() ? suggestion(name->name, known) : hint));
}

Type Checker::resolve_type(const syntax::TypeName& type) {
  static const std::map<std::string, Type> basic{
      {"bool", boolean_type}, {"int", integer_type}, {"real", real_type}, {"time", time_type}, {"text", text_type}};
  const auto place = at(type.where);
  const Global* table = find_global(type.name);
  Type resolved;
  if (table != nullptr && table->statement->declares == Declares::table) {
    resolved = row_type(table->index);
  } else if (const auto found = basic.find(type.name); found != basic.end()) {
    resolved = found->second;
  } else {
    std::vector<std::string> known = names_of(Declares::table);
    for (const auto& entry : basic) known.push_back(entry.first);
    const std::string hint = suggestion(type.name, known);
    fail(fmt::format(
        "unknown type '{}'{}", type.name,
        hint.empty() ? "; a type is real, int, bool, time, text, a table, or 'set of' one of these" : hint));
  }
  return type.set ? set_type(resolved) : resolved;
}

int Checker::resolve_table(const std::string& name, const Location& where) {
  const auto place = at(where);
  const Global* global = find_global(name);
  if (global == nullptr) fail(fmt::format("unknown table '{}'{}", name, suggestion(name, names_of(Declares::table))));
  if (global->statement->declares != Declares::table) {
    fail(fmt::format("'{}' is {}, not a table", name, noun(global->statement->declares)));
  }
  return global->index;
}

}  // namespace seqcp::checking
