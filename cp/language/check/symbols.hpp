#pragma once

#include <deque>
#include <map>

#include "cp/language/check/term_builder.hpp"
#include "cp/language/parse/syntax.hpp"

namespace seqcp::checking {

using syntax::Declares;
using syntax::Form;
using syntax::Statement;

/// A declared value, and its index in the program's vector for its kind.
struct Global {
  const Statement* statement = nullptr;
  int index = -1;
};

struct Local;

/// A `let` that is being expanded, inside others.
struct Expansion {
  const Statement* let = nullptr;
  const Expansion* outer = nullptr;
};

/// The local names that an expression sees.
struct Environment {
  const Local* innermost = nullptr;
  const Expansion* expansion = nullptr;
};

/// An expression as written, with the local names that it sees.
struct Written {
  syntax::Tree tree;
  Environment environment;

  const syntax::Node* operator->() const { return tree.get(); }
  Written arg(std::size_t i) const { return {tree->args[i], environment}; }
  std::size_t arity() const { return tree->args.size(); }
};

/// A bound name or a column of the current row (`term`), or a `let`'s argument, which is lowered anew at each use.
struct Local {
  std::string name;
  Term term;
  Written argument;
  const Local* outer = nullptr;
};

struct TableScope {
  std::vector<const syntax::Column*> columns;  // with those that `extend` adds
  Environment indices;                         // of a derived table
};

const Local* find_local(const Written& name);

/// The symbol table: what each name stands for. It owns the local scopes, and expands `let`s.
class Symbols {
 public:
  /// Adds each declared value to the program, with only its name and place.
  Symbols(const std::vector<Statement>& statements, Program& program, TermBuilder& terms);

  const Global& declared(const std::string& name) const { return globals_.at(name); }
  const Global* find_global(const std::string& name);
  /// The declaration that the expression names, if it is of that kind.
  const Global* named(const Written& expanded, Declares declares);
  std::vector<std::string> names_of(Declares declares) const;
  [[noreturn]] void fail_unknown(const Written& name) const;
  Type resolve_type(const syntax::TypeName& type);
  int resolve_table(const std::string& name, const Location& where);

  Environment with_name(Environment environment, const std::string& name, Term term);
  TableScope& table_scope(int table) { return table_scopes_[table]; }

  /// Replaces a `let` or a `let`'s argument by the expression that it stands for.
  Written expand(Written written);
  bool is_used(const Statement& let) const { return used_lets_.contains(&let); }

  /// An included statement most often fails because it reads something that the including file has replaced. This
  /// points the error at the last such declaration that was looked up since `forget_lookups`.
  Error blame_replacement(const Error& error) const;
  void note_use(const std::string& name) { looked_up_.push_back(declared(name).statement); }
  void forget_lookups() { looked_up_.clear(); }

 private:
  Written expand_let(const Statement& let, const Written& use);

  const std::vector<Statement>& statements_;
  Program& program_;
  TermBuilder& terms_;
  std::map<std::string, Global> globals_;
  std::map<int, TableScope> table_scopes_;
  std::deque<Local> locals_;
  std::deque<Expansion> expansions_;
  std::set<const Statement*> used_lets_;
  std::vector<const Statement*> looked_up_;
};

}  // namespace seqcp::checking
