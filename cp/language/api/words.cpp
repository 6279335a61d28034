#include "cp/language/api/words.hpp"

namespace seqcp::words {

using syntax::Form;

namespace {

Expr combine(Form form, std::string name, const std::vector<Expr>& parts) {
  std::vector<syntax::Tree> trees;
  trees.reserve(parts.size());
  for (const auto& part : parts) trees.push_back(part.tree());
  return Expr(syntax::make(form, std::move(name), std::move(trees)));
}

Expr comprehension(const Expr& body, const Each& over) {
  if (over.bindings().empty()) throw Error("a comprehension needs at least one each()");
  return Expr(syntax::make_comprehension(body.tree(), over.bindings()));
}

}  // namespace

Expr name(std::string text) { return combine(Form::name, std::move(text), {}); }

Expr none() { return combine(Form::none, "", {}); }

Expr time_of_day(int hours, int minutes) { return Expr(syntax::make_number(Form::clock, 60.0 * hours + minutes)); }

Expr range(const Expr& low, const Expr& high) { return combine(Form::range, "", {low, high}); }

Expr set_of(const std::vector<Expr>& elements) { return combine(Form::set, "", elements); }

Expr list_of(const std::vector<Expr>& items) { return combine(Form::list, "", items); }

Expr list_of(const Expr& item, const Each& over) { return combine(Form::list, "", {comprehension(item, over)}); }

Expr if_then_else(const Expr& condition, const Expr& chosen, const Expr& otherwise) {
  return combine(Form::choose, "", {condition, chosen, otherwise});
}

Each each(const Expr& name, const Expr& domain) { return Each().each(name, domain); }

Each each(const Expr& from, const Expr& to, const Expr& legs) { return Each().each(from, to, legs); }

Expr Word::operator()(const std::vector<Expr>& arguments) const { return combine(Form::call, name_, arguments); }

Expr Word::operator()(const Expr& body, const Each& over) const { return (*this)(comprehension(body, over)); }

Expr abs(const Expr& number) { return Word("abs")(number); }

Expr floor(const Expr& number) { return Word("floor")(number); }

Expr ceil(const Expr& number) { return Word("ceil")(number); }

Expr sqrt(const Expr& number) { return Word("sqrt")(number); }

}  // namespace seqcp::words
