#include "cp/language/check/symbols.hpp"

#include <fmt/ranges.h>

#include <algorithm>

#include "cp/language/check/words/words.hpp"
#include "cp/model/suggest.hpp"

namespace seqcp::checking {
namespace {

template <class Declaration>
int append(std::vector<Declaration>& declarations, const Statement& statement) {
  Declaration& declaration = declarations.emplace_back();
  declaration.name = statement.name;
  declaration.where = statement.where;
  return static_cast<int>(declarations.size()) - 1;
}

}  // namespace

const Local* find_local(const Written& name) {
  const Local* local = name.environment.innermost;
  while (local != nullptr && local->name != name->name) local = local->outer;
  return local;
}

Symbols::Symbols(const std::vector<Statement>& statements, Program& program, TermBuilder& terms)
    : statements_(statements), program_(program), terms_(terms) {
  for (const auto& statement : statements) {
    int index = -1;
    switch (statement.declares) {
      case Declares::parameter: index = append(program_.parameters, statement); break;
      case Declares::table: index = append(program_.tables, statement); break;
      case Declares::matrix: index = append(program_.matrices, statement); break;
      case Declares::visits: index = append(program_.visits, statement); break;
      case Declares::sequence: index = append(program_.families, statement); break;
      case Declares::variable: index = append(program_.variables, statement); break;
      case Declares::quantity: index = append(program_.quantities, statement); break;
      case Declares::let: break;
      default: continue;
    }
    globals_[statement.name] = {&statement, index};
  }
}

const Global* Symbols::find_global(const std::string& name) {
  if (!globals_.contains(name)) return nullptr;
  note_use(name);
  return &declared(name);
}

const Global* Symbols::named(const Written& expanded, Declares declares) {
  if (expanded->form != Form::name || find_local(expanded) != nullptr) return nullptr;
  const Global* global = find_global(expanded->name);
  return global != nullptr && global->statement->declares == declares ? global : nullptr;
}

std::vector<std::string> Symbols::names_of(Declares declares) const {
  std::vector<std::string> names;
  for (const auto& statement : statements_) {
    if (statement.declares == declares) names.push_back(statement.name);
  }
  return names;
}

void Symbols::fail_unknown(const Written& name) const {
  std::vector<std::string> known;
  std::string hint;
  for (const Local* local = name.environment.innermost; local != nullptr; local = local->outer) {
    known.push_back(local->name);
    const Term& term = local->term;
    const bool in_default = term.op == Op::id;
    const bool is_row = term.op == Op::bound && term.type.kind == Kind::row;
    const int table = in_default ? term.ref : is_row ? term.type.table : -1;
    if (table < 0 || !hint.empty()) continue;
    for (const auto& column : program_.tables[table].columns) {
      if (column.name != name->name) continue;
      hint = in_default ? "; a default can read only the columns before it"
                        : fmt::format("; did you mean '{}.{}'?", local->name, column.name);
    }
  }
  for (const auto& global : globals_) known.push_back(global.first);
  known.insert(known.end(), {"true", "false", "none", "inf"});
  if (const auto word = words().find(name->name); hint.empty() && word != words().end())
    hint = fmt::format("; the function is written {}", word->second.usage);
  if (hint.empty()) hint = suggestion(name->name, known);
  terms_.fail_at(name->where, fmt::format("unknown name '{}'{}", name->name, hint));
}

Type Symbols::resolve_type(const syntax::TypeName& type) {
  static const std::map<std::string, Type> basic{
      {"bool", boolean_type}, {"int", integer_type}, {"real", real_type}, {"time", time_type}, {"text", text_type}};

  const auto shaped = [&](const Type& element) { return type.set ? set_type(element) : element; };
  const Global* table = find_global(type.name);
  if (table != nullptr && table->statement->declares == Declares::table) return shaped(row_type(table->index));
  if (const auto found = basic.find(type.name); found != basic.end()) return shaped(found->second);
  std::vector<std::string> known = names_of(Declares::table);
  for (const auto& entry : basic) known.push_back(entry.first);
  std::string hint = suggestion(type.name, known);
  if (hint.empty()) hint = "; a type is real, int, bool, time, text, a table, or 'set of' one of these";
  terms_.fail_at(type.where, fmt::format("unknown type '{}'{}", type.name, hint));
}

int Symbols::resolve_table(const std::string& name, const Location& where) {
  const auto place = terms_.at(where);
  const Global* global = find_global(name);
  if (global == nullptr) terms_.fail("unknown table '{}'{}", name, suggestion(name, names_of(Declares::table)));
  if (global->statement->declares != Declares::table)
    terms_.fail("'{}' is {}, not a table", name, noun(global->statement->declares));
  return global->index;
}

Environment Symbols::with_name(Environment environment, const std::string& name, Term term) {
  if (!name.empty())
    environment.innermost = &locals_.emplace_back(Local{name, std::move(term), {}, environment.innermost});
  return environment;
}

Written Symbols::expand(Written written) {
  for (;; terms_.count_step()) {
    const auto place = terms_.at(written->where);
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

Written Symbols::expand_let(const Statement& let, const Written& use) {
  if (let.arguments.size() != use.arity())
    terms_.fail(let.arguments.empty() ? fmt::format("'{}' takes no arguments", let.name)
                                      : fmt::format("write {}({})", let.name, fmt::join(let.arguments, ", ")));
  std::string cycle = let.name;
  int depth = 0;
  for (const Expansion* open = use.environment.expansion; open != nullptr; open = open->outer) {
    cycle.insert(0, open->let->name + " -> ");
    if (open->let == &let) terms_.fail("'{}' is defined in terms of itself: {}", let.name, cycle);
    if (++depth > syntax::deepest) terms_.fail("definitions are nested too deeply");
  }
  used_lets_.insert(&let);
  Environment inside{nullptr, &expansions_.emplace_back(Expansion{&let, use.environment.expansion})};
  for (std::size_t i = 0; i < use.arity(); ++i) {
    if (std::count(let.arguments.begin(), let.arguments.end(), let.arguments[i]) > 1)
      throw Error(let.where, fmt::format("two arguments are called '{}'", let.arguments[i]));
    inside.innermost = &locals_.emplace_back(Local{let.arguments[i], {}, use.arg(i), inside.innermost});
  }
  // An unused `let` is checked as if its own statement used it.
  const bool used_elsewhere = terms_.here().source != let.where.source || terms_.here().line != let.where.line;
  return {used_elsewhere ? syntax::as_used_at(let.value, terms_.here()) : let.value, inside};
}

Error Symbols::blame_replacement(const Error& error) const {
  Location statement = error.where();
  while (statement.reached_from) statement = Location(*statement.reached_from);
  const auto culprit = std::find_if(looked_up_.rbegin(), looked_up_.rend(), [&](const Statement* read) {
    return include_depth(read->where) < include_depth(statement);
  });
  if (culprit == looked_up_.rend() || include_depth(error.where()) < include_depth(statement)) return error;
  Location where = error.where();
  where.reached_from = std::make_shared<const Location>((*culprit)->where);
  return {where, error.cause()};
}

}  // namespace seqcp::checking
