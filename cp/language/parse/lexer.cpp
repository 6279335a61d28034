#include "cp/language/parse/lexer.hpp"

#include <fmt/format.h>

#include <array>
#include <locale>
#include <sstream>
#include <string_view>
#include <utility>

namespace seqcp::syntax {
namespace {

using Sort = Token::Sort;

constexpr std::array<std::pair<std::string_view, std::string_view>, 9> foreign_symbols{{
    {"&", "write 'and'"},
    {"|", "write 'or'"},
    {"=>", "write 'implies', or '>=' to compare"},
    {"->", "write 'implies'"},
    {"=<", "write '<='"},
    {"<>", "write '!='"},
    {"//", "a comment starts with '#'"},
    {";", "a statement needs no semicolon"},
    {"'", "put a text in double quotes"},
}};

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_'; }
bool is_blank(char c) { return c == ' ' || c == '\t' || c == '\r' || c == '\n'; }
bool continues_character(char c) { return (static_cast<unsigned char>(c) & 0xC0U) == 0x80U; }

class Lexer {
 public:
  explicit Lexer(const std::shared_ptr<const Source>& source) : rest_(source->text), here_{source, 1, 1} {
    if (rest_.starts_with("\xEF\xBB\xBF")) rest_.remove_prefix(3);
  }

  std::vector<Token> run() {
    Location after_last = here_;
    for (skip_blanks(); !rest_.empty(); skip_blanks()) {
      Token token;
      token.where = here_;
      token.starts_line = tokens_.empty() || here_.line > after_last.line;
      read(token);
      tokens_.push_back(std::move(token));
      after_last = here_;
    }
    tokens_.push_back({Sort::end, "", 0, true, after_last});
    return std::move(tokens_);
  }

 private:
  char peek(std::size_t ahead = 0) const { return ahead < rest_.size() ? rest_[ahead] : '\0'; }

  char take() {
    const char c = rest_.front();
    rest_.remove_prefix(1);
    if (c == '\n') {
      ++here_.line;
      here_.column = 1;
    } else if (!continues_character(c)) {
      ++here_.column;
    }
    return c;
  }

  template <class Test>
  std::string take_while(Test test) {
    std::string taken;
    while (!rest_.empty() && test(peek())) taken += take();
    return taken;
  }

  void skip_blanks() {
    for (take_while(is_blank); peek() == '#'; take_while(is_blank)) take_while([](char c) { return c != '\n'; });
  }

  void read(Token& token) {
    if (peek() == '"') {
      read_text(token);
    } else if (names_a_model(token)) {
      token.sort = Sort::text;
      token.text = take_while([](char c) { return !is_blank(c) && c != '#'; });
    } else if (is_digit(peek())) {
      read_number(token);
    } else if (is_letter(peek())) {
      token.sort = Sort::word;
      token.text = take_while([](char c) { return is_letter(c) || is_digit(c); });
    } else {
      read_symbol(token);
    }
  }

  /// The name after `include` may hold digits, dashes and dots anywhere.
  bool names_a_model(const Token& token) const {
    if (token.starts_line || open_brackets_ > 0) return false;
    const Token& last = tokens_.back();
    return last.sort == Sort::word && last.text == "include" && last.starts_line;
  }

  void read_text(Token& token) {
    token.sort = Sort::text;
    take();
    while (peek() != '"') {
      if (rest_.empty() || peek() == '\n') throw Error(token.where, "this text has no closing quote");
      if (peek() == '\\' && (peek(1) == '"' || peek(1) == '\\')) take();
      token.text += take();
    }
    take();
  }

  void read_number(Token& token) {
    token.sort = Sort::integer;
    token.text = take_while(is_digit);
    if (at_clock_part()) {
      read_clock(token);
    } else {
      read_fraction_and_exponent(token);
      token.number = number_in(token);
    }
    if (is_letter(peek())) throw Error(here_, "a letter cannot follow a number; to multiply, write '*'");
  }

  void read_fraction_and_exponent(Token& token) {
    const auto extend = [&](int marks) {
      token.sort = Sort::real;
      for (; marks > 0; --marks) token.text += take();
      token.text += take_while(is_digit);
    };
    if (peek() == '.' && is_digit(peek(1))) extend(1);
    const int marks = peek(1) == '+' || peek(1) == '-' ? 2 : 1;
    if ((peek() == 'e' || peek() == 'E') && is_digit(peek(marks))) extend(marks);
  }

  static double number_in(const Token& token) {
    std::istringstream stream(token.text);
    stream.imbue(std::locale::classic());
    double number = 0;
    if (!(stream >> number)) throw Error(token.where, "this number is too large; for no limit, write 'inf'");
    return number;
  }

  bool at_clock_part() const { return peek() == ':' && is_digit(peek(1)) && is_digit(peek(2)) && !is_digit(peek(3)); }

  void read_clock(Token& token) {
    token.sort = Sort::clock;
    token.number = 60 * number_in(token);
    for (const double per_minute : {1.0, 60.0}) {
      if (!at_clock_part()) break;
      const int part = 10 * (peek(1) - '0') + (peek(2) - '0');
      if (part >= 60) throw Error(token.where, "the minutes and seconds of a time run from 00 to 59");
      token.number += part / per_minute;
      for (int i = 0; i < 3; ++i) token.text += take();
    }
  }

  void read_symbol(Token& token) {
    token.sort = Sort::symbol;
    for (const auto& [symbol, advice] : foreign_symbols) {
      if (rest_.starts_with(symbol)) throw Error(here_, fmt::format("unexpected \"{}\"; {}", symbol, advice));
    }
    for (const std::string_view pair : {"==", "!=", "<=", ">=", ".."}) {
      if (!rest_.starts_with(pair)) continue;
      token.text = {take(), take()};
      return;
    }
    if (peek() == '!') throw Error(here_, "unexpected \"!\"; write 'not'");
    if (std::string_view("()[]{},:.=<>+-*/%").find(peek()) == std::string_view::npos)
      throw Error(here_, "unexpected character; names are ASCII, and the operators are + - * / % and comparisons");
    token.text = take();
    if (token.text.find_first_of("([{") == 0) ++open_brackets_;
    if (token.text.find_first_of(")]}") == 0) --open_brackets_;
  }

  std::string_view rest_;
  Location here_;
  int open_brackets_ = 0;
  std::vector<Token> tokens_;
};

}  // namespace

std::vector<Token> tokenize(const std::shared_ptr<const Source>& source) { return Lexer(source).run(); }

}  // namespace seqcp::syntax
