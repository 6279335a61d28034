#include "cp/language/api/expr.hpp"

#include <cmath>

namespace seqcp {

using syntax::Form;
using syntax::make;

Expr::Expr(double value) : tree_(syntax::make_number(Form::real, value)) {
  if (std::isnan(value)) throw Error("a number in a model cannot be NaN");
}

Expr::Expr(const char* text) : Expr(std::string(text)) {}

Expr::Expr(std::string text) : tree_(make(Form::text, std::move(text))) {}

Expr Expr::operator[](std::string column) const { return Expr(make(Form::member, std::move(column), {tree_})); }

Expr Expr::operator-() const { return Expr(make(Form::unary, "-", {tree_})); }

Expr Expr::operator!() const { return Expr(make(Form::unary, "not", {tree_})); }

const std::string& Expr::name() const {
  if (tree_->form != Form::name) throw Error("expected a name, such as name(\"s\") or what a declaration returns");
  return tree_->name;
}

Expr Expr::call(const char* function, std::vector<syntax::Tree> arguments) {
  return Expr(syntax::make(syntax::Form::call, function, std::move(arguments)));
}

Expr Expr::binary(const char* sign, const Expr& right) const {
  return Expr(make(Form::binary, sign, {tree_, right.tree_}));
}

Expr Expr::compare(const char* sign, const Expr& right) const {
  // C++ reads `30 <= d <= 120` as `(30 <= d) <= 120`, which always holds.
  if (tree_->form == Form::binary && tree_->name.find_first_of("<>") == 0)
    throw Error("comparisons do not chain in C++; write a <= b && b <= c");
  return binary(sign, right);
}

Each Each::each(const Expr& name, const Expr& domain) const {
  Each longer = *this;
  longer.bindings_.push_back({name.name(), "", domain.tree(), {}, {}});
  return longer;
}

Each Each::each(const Expr& from, const Expr& to, const Expr& legs) const {
  Each longer = each(from, legs);
  longer.bindings_.back().second_name = to.name();
  return longer;
}

Each Each::where(const Expr& condition) const {
  if (bindings_.empty()) throw Error("where() must follow each()");
  Each filtered = *this;
  filtered.bindings_.back().filters.push_back(condition.tree());
  return filtered;
}

}  // namespace seqcp
