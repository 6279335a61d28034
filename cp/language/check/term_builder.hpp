#pragma once

#include <fmt/format.h>

#include <functional>
#include <set>
#include <utility>

#include "cp/language/check/types.hpp"

namespace seqcp::checking {

/// Gives a variable another value until the end of the block.
template <class Value>
class ScopedValue {
 public:
  ScopedValue(Value& variable, Value value) : variable_(variable), old_(std::exchange(variable, std::move(value))) {}
  ScopedValue(const ScopedValue&) = delete;
  ScopedValue& operator=(const ScopedValue&) = delete;
  ~ScopedValue() { variable_ = std::move(old_); }

 private:
  Value& variable_;
  Value old_;
};

/// Makes terms, and errors, at the current place in the source. It knows no syntax and no names.
class TermBuilder {
 public:
  explicit TermBuilder(Program& program) : program_(program) {}

  /// Moves to `where` until the end of the block. An expression built in C++ has no place, and keeps its statement's.
  ScopedValue<Location> at(const Location& where) { return {here_, where.source ? where : here_}; }
  const Location& here() const { return here_; }
  [[noreturn]] void fail(const std::string& cause) const { throw Error(here_, cause); }
  [[noreturn]] void fail_at(const Location& where, const std::string& cause) const {
    throw Error(where.source ? where : here_, cause);
  }
  template <class First, class... Rest>
  [[noreturn]] void fail(fmt::format_string<First, Rest...> cause, First&& first, Rest&&... rest) const {
    fail(fmt::format(cause, std::forward<First>(first), std::forward<Rest>(rest)...));
  }
  /// Throws "`demand`, but this is a text", or whatever the term is, at the term's place.
  [[noreturn]] void reject(const Term& term, const std::string& demand) const {
    throw Error(term.where, demand + ", but this is " + describe(term.type));
  }
  std::string describe(const Type& type) const { return checking::describe(type, program_); }
  Type visit_type(int family) const { return row_type(program_.families[family].table); }

  template <class... Args>
  Term make(Op op, const Type& type, int ref, Args... args) {
    std::vector<Term> all;
    (all.push_back(std::move(args)), ...);
    return make_from(op, type, ref, std::move(all));
  }
  Term make_from(Op op, const Type& type, int ref, std::vector<Term> args);
  Term constant(double value, const Type& type);
  Term bound(int slot, const Type& type, bool decided = false);
  Term bound_by(const Generator& generator, bool second = false);
  Term over(Op op, const Type& type, std::vector<Generator> generators, Term body);
  /// Joins the items in pairs, so that a long list gives a shallow tree.
  Term fold(Op op, std::vector<Term> items);
  /// Counts towards the limit on a model's size.
  void count_step();

  int new_slot() { return program_.slot_count++; }
  /// A slot that holds only rows, never a declared visit or a route's end.
  int new_row_slot() { return *row_slots_.insert(new_slot()).first; }
  bool is_row_slot(int slot) const { return row_slots_.contains(slot); }

  /// Throws an Error unless the term has the wanted type. `role` names it there: "the limit".
  Term expect(Term term, const Type& wanted, const std::string& role);
  /// Whether some `expect` has relied on this parameter being an integer.
  bool needs_integer(int parameter) const { return integer_parameters_.contains(parameter); }

 private:
  void keep_integer(const Term& term);

  Program& program_;
  Location here_;
  int steps_ = 0;
  std::set<int> row_slots_;
  std::set<int> integer_parameters_;
};

/// Throws an Error at the first part of the term that passes the test, if any does.
void refuse_part(const Term& term, const std::function<bool(const Term&)>& test, const std::string& cause);
void refuse_part(const Term& term, Op op, const std::string& cause);
/// Throws an Error if the term depends on the plan.
void require_data(const Term& term, const std::string& role);
/// Stricter: a definition is computed while the data is read, so it cannot use `initial` or `visitable` either.
void require_definition(const Term& term, const std::string& role);
void require_definition(const std::vector<Generator>& generators, const std::string& role);

}  // namespace seqcp::checking
