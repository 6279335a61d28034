#pragma once

#include <cstddef>
#include <limits>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "cp/model/error.hpp"

namespace seqcp {

struct Word {
  std::string_view text;
  int line = 0;
  int column = 0;
};

/// Never empty.
using WordLine = std::vector<Word>;

/// The first `limit` lines that have words. Blanks and the characters of `separators` separate the words.
std::vector<WordLine> split_words(std::string_view text, std::string_view separators = "",
                                  std::size_t limit = std::numeric_limits<std::size_t>::max());

/// The lines that are left when `#` at the start of a word begins a comment.
std::vector<WordLine> without_comments(std::vector<WordLine> lines);

/// Nothing unless the whole text is one finite number.
std::optional<double> parse_number(std::string_view text);

/// A file of words and numbers, whose mistakes are reported at their line and column.
class WordFile {
 public:
  explicit WordFile(const Source& source, std::string_view separators = "");

  const std::vector<WordLine>& lines() const { return lines_; }
  Location place_of(const Word& word) const { return {source_, word.line, word.column}; }
  [[noreturn]] void fail(const Word& word, const std::string& cause) const;

  /// `fields` names them, separated by blanks.
  void expect_fields(const WordLine& line, std::string_view fields) const;
  /// `what` names the value in a message: "the service time".
  double number(const Word& word, std::string_view what) const;
  double non_negative(const Word& word, std::string_view what) const;
  int integer(const Word& word, std::string_view what) const;

 private:
  std::shared_ptr<const Source> source_;
  std::vector<WordLine> lines_;
};

}  // namespace seqcp
