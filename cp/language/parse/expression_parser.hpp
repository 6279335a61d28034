#pragma once

#include <initializer_list>
#include <string_view>
#include <vector>

#include "cp/language/parse/syntax.hpp"
#include "cp/language/parse/token_stream.hpp"

namespace seqcp::syntax {

/// Recursive descent, with one function for each level of precedence.
class ExpressionParser {
 public:
  explicit ExpressionParser(TokenStream& tokens) : tokens_(tokens) {}

  Tree expression();
  /// An expression without comparisons or logic, or two joined by `..`.
  Tree range();
  /// `x in xs, y in ys where ...`; with `bare`, a domain may stand without a name.
  std::vector<Binding> bindings(bool bare);

 private:
  using Level = Tree (ExpressionParser::*)();

  Tree nested(Level level);
  Tree chain(Level operand, std::initializer_list<std::string_view> operators);
  bool at_any(std::initializer_list<std::string_view> texts) const;

  Tree implication();
  Tree disjunction();
  Tree conjunction();
  Tree negation();
  Tree comparison();
  Tree membership(Tree element);
  Tree sum();
  Tree product();
  Tree sign();
  Tree postfix();
  Tree primary();
  Tree conditional();
  std::vector<Tree> bracketed_items();
  Binding binding(bool bare);

  TokenStream& tokens_;
  int depth_ = 0;
};

}  // namespace seqcp::syntax
