#include "cp/language/parse/token_stream.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

namespace seqcp::syntax {
namespace {

using Sort = Token::Sort;

constexpr std::array<std::string_view, 14> reserved_words{"and", "or", "not",   "implies", "if",    "then", "else",
                                                          "for", "in", "where", "true",    "false", "none", "inf"};

bool is_reserved(const Token& token) {
  return token.sort == Sort::word && std::ranges::count(reserved_words, token.text) > 0;
}

bool could_start_statement(const Token& token) {
  return token.sort == Sort::end ||
         (token.sort == Sort::word && token.starts_line && std::ranges::count(statement_words(), token.text) > 0);
}

}  // namespace

const std::vector<std::string>& statement_words() {
  static const std::vector<std::string> words{"include",  "param",    "table",  "extend",   "matrix", "visits",
                                              "optional", "var",      "let",    "quantity", "rule",   "drop",
                                              "minimize", "maximize", "output", "replace",  "require"};
  return words;
}

const Token& TokenStream::peek(std::size_t ahead) const { return tokens_[std::min(next_ + ahead, tokens_.size() - 1)]; }

const Token& TokenStream::take() {
  if (at("(") || at("[") || at("{")) ++open_brackets_;
  if (at(")") || at("]") || at("}")) --open_brackets_;
  const Token& token = peek();
  if (token.sort != Sort::end) ++next_;
  return token;
}

bool TokenStream::at(std::string_view text, std::size_t ahead) const {
  const Token& token = peek(ahead);
  return (token.sort == Sort::word || token.sort == Sort::symbol) && token.text == text;
}

bool TokenStream::accept(std::string_view text) {
  if (!at(text)) return false;
  take();
  return true;
}

const Token& TokenStream::expect(std::string_view text) {
  if (!at(text)) fail_expecting(fmt::format("'{}'", text));
  return take();
}

void TokenStream::close(const Token& opening) {
  const std::string_view closing = opening.text == "(" ? ")" : opening.text == "[" ? "]" : "}";
  if (accept(closing)) return;
  if (could_start_statement(peek())) throw Error(opening.where, fmt::format("this '{}' is never closed", opening.text));
  fail_expecting(fmt::format("',' or '{}'", closing));
}

bool TokenStream::at_boundary() const {
  return peek().sort == Sort::end || (open_brackets_ == 0 && could_start_statement(peek()));
}

bool TokenStream::at_name() const { return peek().sort == Sort::word && !is_reserved(peek()) && !at_boundary(); }

const Token& TokenStream::expect_name(std::string_view what) {
  if (is_reserved(peek()))
    throw Error(peek().where, fmt::format("expected {}, but '{}' is a reserved word", what, peek().text));
  if (!at_name()) fail_expecting(what);
  return take();
}

void TokenStream::fail_expecting(std::string_view what) const {
  if (at_boundary() && next_ > 0) {
    const Token& last = tokens_[next_ - 1];
    throw Error(last.where, fmt::format("expected {} after '{}'", what, last.text));
  }
  throw Error(peek().where, fmt::format("expected {}, but found '{}'", what, peek().text));
}

}  // namespace seqcp::syntax
