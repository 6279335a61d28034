#pragma once

#include "cp/language/check/symbols.hpp"

namespace seqcp::checking {

struct Context;
struct Subscript;

/// Lowers each declaration once, when it is first needed, so that their order does not matter. Reports cycles.
class Definitions {
 public:
  explicit Definitions(Context& ctx) : ctx_(ctx) {}

  /// Returns the declaration's index.
  int need(const std::string& name);
  int need(const Global& global) { return need(global.statement->name); }
  void need_column(int table, int column);

 private:
  void once(const std::string& name, const Location& where, const std::function<void()>& work);

  Context& ctx_;
  std::set<std::string> done_;
  std::vector<std::string> in_progress_;
};

/// The indices of what is written without any: `row` for a column or variable, `from` and `to` for a matrix.
/// `length(route[v], travel)` sets them to the ends of each leg.
struct ImplicitIndices {
  const Term* row = nullptr;
  const Term* from = nullptr;
  const Term* to = nullptr;
  Subscript* subscript = nullptr;  // where they come from, if the model writes them after the expression
};

/// The state of one pass over a model, which the functions in statements/, expressions/ and words/ share.
struct Context {
  const std::vector<Statement>& statements;
  const std::set<int> real_parameters;  // those without a type that are real even if their value is an integer
  Program program{};
  TermBuilder terms{program};
  Symbols symbols{statements, program, terms};
  Definitions definitions{*this};
  ImplicitIndices implicit{};
  int depth = 0;  // of the expression being lowered
};

}  // namespace seqcp::checking
