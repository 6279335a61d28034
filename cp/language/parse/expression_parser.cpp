#include "cp/language/parse/expression_parser.hpp"

#include <algorithm>
#include <limits>
#include <utility>

namespace seqcp::syntax {

using Sort = Token::Sort;

Tree ExpressionParser::expression() { return nested(&ExpressionParser::implication); }

Tree ExpressionParser::nested(Level level) {
  if (++depth_ > deepest) throw Error(tokens_.peek().where, "this expression is nested too deeply");
  Tree tree = (this->*level)();
  --depth_;
  return tree;
}

bool ExpressionParser::at_any(std::initializer_list<std::string_view> texts) const {
  return std::any_of(texts.begin(), texts.end(), [&](std::string_view text) { return tokens_.at(text); });
}

Tree ExpressionParser::chain(Level operand, std::initializer_list<std::string_view> operators) {
  Tree left = (this->*operand)();
  while (at_any(operators)) {
    const Token& sign = tokens_.take();
    left = make(Form::binary, sign.text, {left, (this->*operand)()}, sign.where);
  }
  return left;
}

Tree ExpressionParser::implication() {
  Tree condition = disjunction();
  if (!tokens_.at("implies")) return condition;
  const Token& word = tokens_.take();
  return make(Form::binary, word.text, {condition, expression()}, word.where);
}

Tree ExpressionParser::disjunction() { return chain(&ExpressionParser::conjunction, {"or"}); }

Tree ExpressionParser::conjunction() { return chain(&ExpressionParser::negation, {"and"}); }

Tree ExpressionParser::negation() {
  if (!tokens_.at("not")) return comparison();
  const Token& word = tokens_.take();
  return make(Form::unary, word.text, {nested(&ExpressionParser::negation)}, word.where);
}

Tree ExpressionParser::comparison() {
  Tree left = range();
  if (at_any({"in", "not"})) return membership(left);
  Tree all;
  while (at_any({"==", "!=", "<", "<=", ">", ">="})) {
    const Token& sign = tokens_.take();
    Tree right = range();
    Tree link = make(Form::binary, sign.text, {left, right}, sign.where);
    all = all ? make(Form::binary, "and", {all, link}, sign.where) : link;
    left = right;
  }
  if (tokens_.at("=")) throw Error(tokens_.peek().where, "to compare two values, write '=='");
  return all ? all : left;
}

Tree ExpressionParser::membership(Tree element) {
  const Location& where = tokens_.peek().where;
  const bool negated = tokens_.accept("not");
  tokens_.expect("in");
  Tree test = make(Form::binary, "in", {std::move(element), range()}, where);
  return negated ? make(Form::unary, "not", {test}, where) : test;
}

Tree ExpressionParser::range() {
  Tree low = sum();
  if (!tokens_.at("..")) return low;
  const Token& dots = tokens_.take();
  return make(Form::range, "", {low, sum()}, dots.where);
}

Tree ExpressionParser::sum() { return chain(&ExpressionParser::product, {"+", "-"}); }

Tree ExpressionParser::product() { return chain(&ExpressionParser::sign, {"*", "/", "%"}); }

Tree ExpressionParser::sign() {
  if (!tokens_.at("-")) return postfix();
  const Token& minus = tokens_.take();
  return make(Form::unary, minus.text, {nested(&ExpressionParser::sign)}, minus.where);
}

Tree ExpressionParser::postfix() {
  Tree tree = primary();
  while (at_any({".", "["})) {
    if (tokens_.accept(".")) {
      if (tokens_.peek().sort != Sort::word || tokens_.at_boundary()) tokens_.fail_expecting("a column's name");
      const Token& column = tokens_.take();
      tree = make(Form::member, column.text, {tree}, column.where);
    } else {
      std::vector<Tree> args = bracketed_items();
      args.insert(args.begin(), tree);
      tree = make(Form::index, "", std::move(args), tree->where);
    }
  }
  return tree;
}

Tree ExpressionParser::primary() {
  const Token& token = tokens_.peek();
  const Location& where = token.where;
  switch (token.sort) {
    case Sort::integer: return make_number(Form::integer, tokens_.take().number, where);
    case Sort::real: return make_number(Form::real, tokens_.take().number, where);
    case Sort::clock: return make_number(Form::clock, tokens_.take().number, where);
    case Sort::text: return make(Form::text, tokens_.take().text, {}, where);
    default: break;
  }
  if (tokens_.accept("true")) return make_number(Form::boolean, 1, where);
  if (tokens_.accept("false")) return make_number(Form::boolean, 0, where);
  if (tokens_.accept("inf")) return make_number(Form::real, std::numeric_limits<double>::infinity(), where);
  if (tokens_.accept("none")) return make(Form::none, "", {}, where);
  if (tokens_.at("if")) return conditional();
  if (tokens_.at("{")) return make(Form::set, "", bracketed_items(), where);
  if (tokens_.at("[")) return make(Form::list, "", bracketed_items(), where);
  if (tokens_.at("(")) {
    const std::vector<Tree> items = bracketed_items();
    if (items.size() != 1) throw Error(where, "expected one value between these brackets");
    return items.front();
  }
  if (!tokens_.at_name()) tokens_.fail_expecting("a value");
  tokens_.take();
  return tokens_.at("(") ? make(Form::call, token.text, bracketed_items(), where)
                         : make(Form::name, token.text, {}, where);
}

Tree ExpressionParser::conditional() {
  const Token& word = tokens_.take();
  Tree condition = expression();
  tokens_.expect("then");
  Tree chosen = expression();
  if (!tokens_.accept("else")) throw Error(word.where, "this 'if' has no 'else'; for a condition, write 'a implies b'");
  return make(Form::choose, "", {condition, chosen, expression()}, word.where);
}

std::vector<Tree> ExpressionParser::bracketed_items() {
  const Token& opening = tokens_.take();
  std::vector<Tree> items;
  while (!at_any({")", "]", "}"})) {
    const Location& start = tokens_.peek().where;
    Tree item = expression();
    items.push_back(tokens_.accept("for") ? make_comprehension(item, bindings(false), start) : item);
    if (!tokens_.accept(",")) break;
  }
  tokens_.close(opening);
  return items;
}

std::vector<Binding> ExpressionParser::bindings(bool bare) {
  std::vector<Binding> all;
  do {
    all.push_back(binding(bare));
    while (tokens_.accept("where")) all.back().filters.push_back(expression());
  } while (tokens_.accept(",") || tokens_.accept("for"));
  if (tokens_.at("if")) throw Error(tokens_.peek().where, "to filter, write 'where' in place of 'if'");
  return all;
}

Binding ExpressionParser::binding(bool bare) {
  Binding binding;
  binding.where = tokens_.peek().where;
  if (tokens_.at("(") && tokens_.at(",", 2)) {
    const Token& opening = tokens_.take();
    binding.name = tokens_.expect_name("a name").text;
    tokens_.take();
    binding.second_name = tokens_.expect_name("a name").text;
    tokens_.close(opening);
    tokens_.expect("in");
  } else if (!bare || tokens_.at("in", 1)) {
    binding.name = tokens_.expect_name("a name, as in 's in stops'").text;
    tokens_.expect("in");
  }
  binding.domain = nested(&ExpressionParser::range);
  return binding;
}

}  // namespace seqcp::syntax
