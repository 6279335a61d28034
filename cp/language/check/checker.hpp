#pragma once

#include <deque>
#include <functional>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "cp/language/check/types.hpp"
#include "cp/language/parse/syntax.hpp"
#include "cp/model/program.hpp"

namespace seqcp::checking {

using syntax::Declares;
using syntax::Form;
using syntax::Statement;

/// Lowers a symbolic model. Throws an Error at the first mistake.
Program check(const std::vector<Statement>& statements);

/// A declared value, and its place in the program's vector for its kind.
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

/// The names that an expression sees besides the declared ones.
struct Environment {
  const Local* innermost = nullptr;
  const Expansion* expansion = nullptr;
};

/// An expression with the names that it sees.
struct Written {
  syntax::Tree tree;
  Environment environment;

  const syntax::Node* operator->() const { return tree.get(); }
  Written arg(std::size_t i) const { return {tree->args[i], environment}; }
  std::size_t arity() const { return tree->args.size(); }
};

/// A bound name or a column of the row at hand (`term`), or a `let`'s argument, which is lowered anew at each use.
struct Local {
  std::string name;
  Term term;
  Written argument;
  const Local* outer = nullptr;
};

/// Gives a variable another value until the end of the block.
template <class Value>
class Override {
 public:
  Override(Value& variable, Value value) : variable_(variable), old_(std::exchange(variable, std::move(value))) {}
  Override(const Override&) = delete;
  Override& operator=(const Override&) = delete;
  ~Override() { variable_ = std::move(old_); }

 private:
  Value& variable_;
  Value old_;
};

/// One pass over a model. A declaration is lowered when it is first needed, so their order does not matter.
class Checker {
 public:
  /// A parameter without a type and with a whole value is an int, unless it is among `real_parameters`.
  Checker(const std::vector<Statement>& statements, std::set<int> real_parameters);

  Program run();
  /// After `run`: the parameters without a type that nothing needs to be whole.
  std::set<int> loose_parameters() const;

 private:
  struct Subscript;
  /// Where whole columns and variables are read (`row`), and where whole matrices are (`from`, `to`).
  struct Focus {
    const Term* row = nullptr;
    const Term* from = nullptr;
    const Term* to = nullptr;
    Subscript* subscript = nullptr;  // if the model itself writes these places
  };
  /// An expression with indices, as in `driving(v)[a, b]`. Like a `let`'s arguments, they are lowered at each use.
  struct Subscript {
    Written written;
    Focus outer;
    bool read = false;
  };
  struct Word {
    Term (Checker::*lower)(const Written& call, Op op);
    Op op;
    std::size_t fewest;
    std::size_t most;
    const char* usage;
  };

  // checker.cpp: the order of work.
  void enter(const Statement& statement);
  void lower(const Statement& statement);
  void once(const void* key, const std::string& name, const Location& where, const std::function<void()>& work);
  int need(const Global& global);
  void need_table(int table);
  void finish_terms();
  Error traced(const Error& error) const;

  // check_names.cpp
  static const Local* find_local(const Written& name);
  const Global* find_global(const std::string& name) const;
  const Global* named(const Written& expanded, Declares declares) const;
  Written expand(Written written);
  Written expand_let(const Statement& let, const Written& use);
  Environment with_name(Environment environment, const std::string& name, Term term);
  std::vector<std::string> names_of(Declares declares) const;
  [[noreturn]] void fail_unknown(const Written& name) const;
  Type resolve_type(const syntax::TypeName& type);
  int resolve_table(const std::string& name, const Location& where);

  // check_terms.cpp: making terms, and demands on them.
  template <class... Args>
  Term make(Op op, const Type& type, int ref, Args... args) {
    std::vector<Term> all;
    (all.push_back(std::move(args)), ...);
    return make_from(op, type, ref, std::move(all));
  }
  Term make_from(Op op, const Type& type, int ref, std::vector<Term> args);
  Term constant(double value, const Type& type);
  Term bound(int slot, const Type& type, bool decided = false);
  Term over(Op op, const Type& type, std::vector<Generator> generators, Term body);
  Term fold(Op op, std::vector<Term> terms);
  int new_slot() { return program_.slot_count++; }
  void spend();
  Override<Location> at(const Location& where);
  [[noreturn]] void fail(const std::string& cause) const;
  std::string describe(const Type& type) const { return checking::describe(type, program_); }
  Term expect(Term term, const Type& wanted, const std::string& role);
  Term typed(const Written& written, const Type& wanted, const std::string& role);
  Term definition(const Written& written, const Type& wanted, const std::string& role);
  static void require_data(const Term& term, const std::string& role);
  static void require_definition(const Term& term, const std::string& role);
  static void require_definition(const std::vector<Generator>& generators, const std::string& role);
  void keep_whole(const Term& term);

  // check_data.cpp
  void enter_columns(const Statement& statement);
  void lower_parameter(const Statement& statement, int index);
  void lower_table(const Statement& statement, int index);
  void need_column(int table, int column);
  void lower_matrix(const Statement& statement, int index);
  void lower_coordinates(const Written& call, MatrixDeclaration& matrix);
  void lower_visits(const Statement& statement, int index);

  // check_decisions.cpp
  void lower_family(const Statement& statement, int index);
  void lower_variable(const Statement& statement, int index);
  void lower_bounds(const Statement& statement, Environment environment, VariableDeclaration& variable);
  void lower_quantity_start(const Statement& statement, int index);
  Environment route_environment(const Statement& statement, const QuantityDeclaration& quantity);
  void lower_quantity_step(const Statement& statement, int index);
  void check_quantity_reads(const Term& term, int index) const;
  void lower_rule(const Statement& statement);
  void lower_objective(const Statement& statement);
  void lower_requirement(const Statement& statement);
  void lower_output(const Statement& statement);

  // check_operators.cpp
  Term value(const Written& written);
  Term value_at(const Written& written, Focus focus);
  Term unary(const Written& written);
  Term binary(const Written& written);
  Term arithmetic(Op op, Term left, Term right, const std::string& sign);
  Term comparison(const std::string& sign, Term left, Term right);
  Term membership(const Written& element, const Written& collection);
  Term choice(const Written& written);
  Term set_literal(const Written& written);
  Type shared_type(const std::vector<Term>& terms, const std::string& role) const;

  // check_references.cpp: names, `a.b` and `a[b]`.
  Term name_value(const Written& name);
  Term member(const Written& written);
  Term column(Term row, const std::string& name);
  Term indexed(const Written& written);
  Term subscripted(const Written& written);
  Term in_focus(const Term* place);
  Term element(const Global& global, std::vector<Term> indices);
  std::vector<Type> index_types(const Global& global);
  Term lookup(int table, Term id);
  Term as_row(Term visit);
  void refuse_route_end(const Term& visit);

  // check_generators.cpp
  std::vector<Generator> generators(const std::vector<syntax::Binding>& bindings, Environment& environment);
  Generator generator(const syntax::Binding& binding, Environment environment);
  Generator domain(const Written& written);
  Generator table_generator(int table);
  Generator route_generator(Generator::Over over, Term route);
  Term bound_by(const Generator& generator, bool second = false);
  int index_table(const syntax::Binding& binding, const std::string& role);
  Term comprehension(const Written& written);
  std::optional<Term> try_list(const Written& written);
  Term list(const Written& written, const std::string& role);

  // check_calls.cpp
  static const std::map<std::string, Word>& words();
  Term call(const Written& written);
  Term rounding(const Written& call, Op op);
  Term aggregate(const Written& call, Op op);
  Term extreme(const Written& call, Op op);
  Term subset(const Written& call, Op op);
  Term size(const Written& call, Op op);
  Term row_of(const Written& call, Op op);
  Term given(const Written& call, Op op);
  Term visitable(const Written& call, Op op);
  Term initial(const Written& call, Op op);
  Term misplaced(const Written& call, Op op);

  // check_route_words.cpp
  int first_family(int table) const;
  int family_of(const Term& visit) const;
  int family_named(const Written& written);
  Term route(const Written& written, const std::string& role);
  Term visit_in(int family, const Written& written, const std::string& role);
  Term visit_word(Op op, int family, Term visit);
  Term about_visit(const Written& call, Op op);
  Term about_pairs(const Written& call, Op op);
  Term used(const Written& call, Op op);
  Term load(const Written& call, Op op);
  void resolve_loads(Term& term);
  Term length(const Written& call, Op op);
  Term transition_times(const Written& call, Op op);

  // check_constraints.cpp
  Term about_family(const Written& call, Op op);
  Term capacity(const Written& call, Op op);
  void lower_cargo(const std::vector<Written>& lists, const Type& visit, LoadDeclaration& carried);
  Term visits_behind(const Written& amounts, const Type& visit);
  Term list_or_number(const Written& written, const std::string& role, const Term* shape);
  Term load_list(const Written& written, const Type& wanted, const std::string& role, const Term* shape = nullptr);
  Term distinct(const Written& call, Op op);
  Term reservoir(const Written& call, Op op);
  Term nested(const Written& call, Op op);
  Term registered(const Written& call, Op op);
  Term packing(const Written& call, Op op);
  void require_same_length(const Term& first, const Term& other) const;

  const std::vector<Statement>& statements_;
  Program program_;
  std::map<std::string, Global> globals_;
  std::vector<std::vector<const syntax::Column*>> written_columns_;  // by table
  std::vector<Environment> derived_environments_;                    // by table

  std::set<int> real_parameters_;
  std::set<int> whole_parameters_;
  std::set<int> row_slots_;  // those that never hold a further visit

  std::set<const void*> done_;
  std::vector<std::pair<const void*, std::string>> in_progress_;
  std::set<const Statement*> used_lets_;
  mutable std::vector<const Statement*> looked_up_;  // for the statement at hand
  std::deque<Local> locals_;
  std::deque<Expansion> expansions_;

  Location here_;
  Focus focus_;
  std::string rule_name_;
  int depth_ = 0;
  int spent_ = 0;
};

}  // namespace seqcp::checking
