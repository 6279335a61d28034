#pragma once

#include <concepts>
#include <string>
#include <utility>
#include <vector>

#include "cp/language/parse/syntax.hpp"

namespace seqcp {

/// An expression of the model language, built in C++. Its names and types are checked by `Model::check`.
class Expr {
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

  const syntax::Tree& tree() const { return tree_; }
  /// Throws an Error unless the expression is a bare name.
  const std::string& name() const;

 private:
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
