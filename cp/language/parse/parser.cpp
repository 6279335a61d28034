#include "cp/language/parse/parser.hpp"

#include <fmt/format.h>

#include <utility>

#include "cp/language/parse/expression_parser.hpp"
#include "cp/model/suggest.hpp"

namespace seqcp::syntax {
namespace {

using Action = Edit::Action;

class StatementParser {
 public:
  explicit StatementParser(const std::shared_ptr<const Source>& source) : tokens_(source), expressions_(tokens_) {}

  std::vector<Edit> run() {
    while (tokens_.peek().sort != Token::Sort::end) {
      if (!tokens_.at_boundary()) fail_at_stray_token();
      if (tokens_.accept("include")) {
        include();
      } else if (tokens_.accept("drop")) {
        drop();
      } else {
        const Action action = tokens_.accept("replace") ? Action::replace : Action::declare;
        edits_.push_back({action, declaration()});
      }
    }
    return std::move(edits_);
  }

 private:
  [[noreturn]] void fail_at_stray_token() const {
    const Token& token = tokens_.peek();
    if (!token.starts_line) tokens_.fail_expecting("the end of the statement");
    throw Error(token.where, fmt::format("a statement starts with a word such as 'rule' or 'table', not with '{}'{}",
                                         token.text, suggestion(token.text, statement_words())));
  }

  static Statement named_by(const Token& name) {
    Statement statement;
    statement.name = name.text;
    statement.where = name.where;
    return statement;
  }

  Statement begin(Declares declares) {
    Statement statement = named_by(tokens_.expect_name("the name of " + noun(declares)));
    statement.declares = declares;
    return statement;
  }

  void include() {
    if (tokens_.peek().sort != Token::Sort::text) tokens_.fail_expecting("the name of a model");
    edits_.push_back({Action::include, named_by(tokens_.take())});
  }

  void drop() {
    Action action = Action::drop;
    if (tokens_.peek(1).sort == Token::Sort::word && !tokens_.peek(1).starts_line && !tokens_.at_boundary()) {
      if (tokens_.accept("output")) action = Action::drop_output;
      if (action == Action::drop) tokens_.accept("rule");
    }
    do {
      edits_.push_back({action, named_by(tokens_.expect_name("the name of a rule, a term or an output"))});
    } while (tokens_.accept(","));
  }

  Statement declaration() {
    if (tokens_.accept("param")) return parameter();
    if (tokens_.accept("table")) return table(Declares::table);
    if (tokens_.accept("optional")) return optional();
    if (tokens_.accept("extend")) return table(Declares::extension);
    if (tokens_.accept("matrix")) return matrix();
    if (tokens_.at("visits")) return visits();
    if (tokens_.accept("var")) return variable();
    if (tokens_.accept("quantity")) return quantity();
    if (tokens_.accept("let")) return let();
    if (tokens_.accept("rule")) return indexed_value(Declares::rule);
    if (tokens_.accept("require")) return requirement();
    if (tokens_.accept("output")) return indexed_value(Declares::output);
    if (tokens_.at("minimize") || tokens_.at("maximize")) return objective();
    tokens_.fail_expecting("a declaration such as 'rule' or 'param'");
  }

  Statement parameter() {
    Statement statement = begin(Declares::parameter);
    if (tokens_.accept(":")) statement.type = type();
    tokens_.expect("=");
    statement.value = expressions_.expression();
    return statement;
  }

  Statement table(Declares declares) {
    Statement statement = begin(declares);
    const Token& opening = tokens_.expect("(");
    while (!tokens_.at(")")) {
      statement.columns.push_back(column());
      if (!tokens_.accept(",")) break;
    }
    tokens_.close(opening);
    if (declares == Declares::table && tokens_.accept("for")) statement.indices = expressions_.bindings(false);
    return statement;
  }

  Statement optional() {
    Statement statement = tokens_.accept("table") ? table(Declares::table) : visits();
    statement.optional = true;
    return statement;
  }

  Column column() {
    if (tokens_.peek().sort != Token::Sort::word) tokens_.fail_expecting("a column's name");
    const Token& name = tokens_.take();
    if (!tokens_.accept(":")) tokens_.fail_expecting("':' and the column's type");
    return {name.text, type(), tokens_.accept("=") ? expressions_.expression() : nullptr, name.where};
  }

  TypeName type() {
    const bool set = tokens_.at("of", 1) && tokens_.accept("set");
    if (set) tokens_.take();
    const Token& name = tokens_.expect_name("a type");
    return {name.text, set, name.where};
  }

  std::vector<Binding> indices() {
    if (!tokens_.at("[")) return {};
    const Token& opening = tokens_.take();
    std::vector<Binding> bindings = expressions_.bindings(true);
    tokens_.close(opening);
    return bindings;
  }

  std::vector<std::string> arguments() {
    const Token& opening = tokens_.expect("(");
    std::vector<std::string> names;
    do {
      names.push_back(tokens_.expect_name("a name").text);
    } while (tokens_.accept(","));
    tokens_.close(opening);
    return names;
  }

  Statement matrix() {
    Statement statement = begin(Declares::matrix);
    statement.indices = indices();
    if (tokens_.accept("=")) statement.value = expressions_.expression();
    return statement;
  }

  Statement visits() {
    tokens_.expect("visits");
    Statement statement = begin(Declares::visits);
    statement.indices = indices();
    tokens_.expect("of");
    statement.value = expressions_.expression();
    return statement;
  }

  Statement variable() {
    Statement statement = begin(Declares::variable);
    statement.indices = indices();
    tokens_.expect(":");
    if (tokens_.accept("sequence")) {
      statement.declares = Declares::sequence;
      tokens_.expect("of");
      statement.type = type();
      if (tokens_.accept("from")) statement.from = expressions_.expression();
      if (tokens_.accept("to")) statement.to = expressions_.expression();
      return statement;
    }
    statement.type = type();
    if (tokens_.accept("in")) {
      const Tree bounds = expressions_.range();
      if (bounds->form != Form::range) throw Error(bounds->where, "expected the variable's bounds, as in 0..10");
      statement.from = bounds->args[0];
      statement.to = bounds->args[1];
    }
    return statement;
  }

  Statement quantity() {
    Statement statement = begin(Declares::quantity);
    statement.indices = indices();
    tokens_.expect("along");
    statement.along = expressions_.expression();
    tokens_.expect("from");
    statement.from = expressions_.expression();
    tokens_.expect("step");
    statement.arguments = arguments();
    tokens_.expect(":");
    statement.value = expressions_.expression();
    return statement;
  }

  Statement let() {
    Statement statement = begin(Declares::let);
    if (tokens_.at("(")) statement.arguments = arguments();
    tokens_.expect("=");
    statement.value = expressions_.expression();
    return statement;
  }

  Statement indexed_value(Declares declares) {
    Statement statement = begin(declares);
    statement.indices = indices();
    statement.value = value_after_name();
    return statement;
  }

  Statement requirement() {
    Statement statement = indexed_value(Declares::requirement);
    if (!tokens_.accept("else") || tokens_.peek().sort != Token::Sort::text)
      tokens_.fail_expecting("'else' and a message in quotes");
    statement.message = tokens_.take().text;
    return statement;
  }

  Statement objective() {
    const bool maximize = tokens_.take().text == "maximize";
    Statement statement = begin(Declares::objective);
    statement.maximize = maximize;
    if (tokens_.accept("priority")) statement.priority = expressions_.expression();
    statement.value = value_after_name();
    return statement;
  }

  Tree value_after_name() {
    if (!tokens_.accept(":")) tokens_.fail_expecting("':' between the name and the expression");
    return expressions_.expression();
  }

  TokenStream tokens_;
  ExpressionParser expressions_;
  std::vector<Edit> edits_;
};

}  // namespace

std::vector<Edit> parse(const std::shared_ptr<const Source>& source) { return StatementParser(source).run(); }

}  // namespace seqcp::syntax
