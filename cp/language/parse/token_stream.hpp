#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "cp/language/parse/lexer.hpp"

namespace seqcp::syntax {

/// The words that begin a statement. Anywhere else they are ordinary names.
const std::vector<std::string>& statement_words();

/// A cursor over a source's tokens, shared by the parsers.
class TokenStream {
 public:
  explicit TokenStream(const std::shared_ptr<const Source>& source) : tokens_(tokenize(source)) {}

  const Token& peek(std::size_t ahead = 0) const;
  const Token& take();

  /// Whether that token is this word or symbol.
  bool at(std::string_view text, std::size_t ahead = 0) const;
  bool accept(std::string_view text);
  const Token& expect(std::string_view text);
  /// Takes the bracket that closes `opening`.
  void close(const Token& opening);

  /// Whether the text is over, or a statement word starts a line outside all brackets.
  bool at_boundary() const;
  bool at_name() const;
  /// `what` is the name's role: "the rule's name".
  const Token& expect_name(std::string_view what);

  [[noreturn]] void fail_expecting(std::string_view what) const;

 private:
  std::vector<Token> tokens_;
  std::size_t next_ = 0;
  int open_brackets_ = 0;
};

}  // namespace seqcp::syntax
