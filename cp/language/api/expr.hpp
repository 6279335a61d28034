#pragma once

#include <concepts>
#include <string>
#include <utility>
#include <vector>

#include "cp/language/parse/syntax.hpp"

namespace seqcp {

/// An expression of the model language, built in C++. Its names and types are checked by `Model::check`.
class Expr {
  /// Reached only by a conversion, so that a program's own `round`, `exp` or `pow` is always the better match.
  struct Operand {
    template <std::convertible_to<Expr> Value>
    Operand(const Value& value) : tree(static_cast<const Expr&>(value).tree_) {}

    syntax::Tree tree;
  };

 public:
  template <std::integral Integer>
  Expr(Integer value)
      : tree_(syntax::make_number(std::same_as<Integer, bool> ? syntax::Form::boolean : syntax::Form::integer,
                                  static_cast<double>(value))) {}
  Expr(double value);
  Expr(const char* text);
  Expr(std::string text);
  explicit Expr(syntax::Tree tree) : tree_(std::move(tree)) {}

  /// `r["pickup"]` is `r.pickup`.
  Expr operator[](std::string column) const;
  /// Indices go in round brackets.
  Expr operator[](int) const = delete;

  /// `travel(a, b)` is `travel[a, b]`, and `late(s)` calls a `let`.
  template <std::convertible_to<Expr>... Indices>
  Expr operator()(const Indices&... indices) const {
    return Expr(syntax::make(syntax::Form::apply, "", {tree_, Expr(indices).tree_...}));
  }

  Expr in(const Expr& collection) const { return binary("in", collection); }
  Expr implies(const Expr& consequence) const { return binary("implies", consequence); }

  Expr operator-() const;
  Expr operator!() const;
  friend Expr operator+(const Expr& a, const Expr& b) { return a.binary("+", b); }
  friend Expr operator-(const Expr& a, const Expr& b) { return a.binary("-", b); }
  friend Expr operator*(const Expr& a, const Expr& b) { return a.binary("*", b); }
  friend Expr operator/(const Expr& a, const Expr& b) { return a.binary("/", b); }
  friend Expr operator%(const Expr& a, const Expr& b) { return a.binary("%", b); }
  friend Expr operator==(const Expr& a, const Expr& b) { return a.binary("==", b); }
  friend Expr operator!=(const Expr& a, const Expr& b) { return a.binary("!=", b); }
  friend Expr operator<(const Expr& a, const Expr& b) { return a.compare("<", b); }
  friend Expr operator<=(const Expr& a, const Expr& b) { return a.compare("<=", b); }
  friend Expr operator>(const Expr& a, const Expr& b) { return a.compare(">", b); }
  friend Expr operator>=(const Expr& a, const Expr& b) { return a.compare(">=", b); }
  friend Expr operator&&(const Expr& a, const Expr& b) { return a.binary("and", b); }
  friend Expr operator||(const Expr& a, const Expr& b) { return a.binary("or", b); }

  // These are found through an `Expr` argument alone, and so never clash with <cmath> or a program's names.
  template <class = void>
  friend Expr round(const Operand& number) {
    return call("round", {number.tree});
  }
  template <class = void>
  friend Expr exp(const Operand& number) {
    return call("exp", {number.tree});
  }
  template <class = void>
  friend Expr pow(const Operand& base, const Operand& exponent) {
    return call("pow", {base.tree, exponent.tree});
  }

  const syntax::Tree& tree() const { return tree_; }
  /// Throws an Error unless the expression is a bare name.
  const std::string& name() const;

 private:
  static Expr call(const char* function, std::vector<syntax::Tree> arguments);
  Expr binary(const char* sign, const Expr& right) const;
  Expr compare(const char* sign, const Expr& right) const;

  syntax::Tree tree_;
};

/// The indices of a declaration or a comprehension: `each(r, requests).each(q, requests).where(r != q)`.
class Each {
 public:
  [[nodiscard]] Each each(const Expr& name, const Expr& domain) const;
  /// `(from, to) in legs`
  [[nodiscard]] Each each(const Expr& from, const Expr& to, const Expr& legs) const;
  [[nodiscard]] Each where(const Expr& condition) const;

  const std::vector<syntax::Binding>& bindings() const { return bindings_; }

 private:
  std::vector<syntax::Binding> bindings_;
};

}  // namespace seqcp
