#include "models/formats/words.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>

namespace seqcp {

std::vector<WordLine> split_words(std::string_view text, std::string_view separators, std::size_t limit) {
  constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";
  if (text.starts_with(byte_order_mark)) text.remove_prefix(byte_order_mark.size());
  const std::string blanks = std::string(" \t\r").append(separators);

  std::vector<WordLine> lines;
  for (int number = 1; !text.empty() && lines.size() < limit; ++number) {
    const std::string_view line = text.substr(0, text.find('\n'));
    text.remove_prefix(std::min(text.size(), line.size() + 1));
    WordLine words;
    for (auto first = line.find_first_not_of(blanks); first != std::string_view::npos;) {
      const auto last = line.find_first_of(blanks, first);
      words.push_back({line.substr(first, last - first), number, static_cast<int>(first) + 1});
      first = line.find_first_not_of(blanks, last);
    }
    if (!words.empty()) lines.push_back(std::move(words));
  }
  return lines;
}

std::vector<WordLine> without_comments(std::vector<WordLine> lines) {
  const auto begins_comment = [](const Word& word) { return word.text.starts_with('#'); };
  for (WordLine& line : lines) line.erase(std::find_if(line.begin(), line.end(), begins_comment), line.end());
  std::erase_if(lines, [](const WordLine& line) { return line.empty(); });
  return lines;
}

std::optional<double> parse_number(std::string_view text) {
  double value = 0;
  const char* last = text.data() + text.size();
  const auto [end, error] = std::from_chars(text.data(), last, value);
  if (error != std::errc() || end != last || !std::isfinite(value)) return std::nullopt;
  return value;
}

WordFile::WordFile(const Source& source, std::string_view separators)
    : source_(std::make_shared<const Source>(source)), lines_(split_words(source_->text, separators)) {}

void WordFile::fail(const Word& word, const std::string& cause) const { throw Error(place_of(word), cause); }

void WordFile::expect_fields(const WordLine& line, std::string_view fields) const {
  const auto count = static_cast<std::size_t>(std::count(fields.begin(), fields.end(), ' ')) + 1;
  if (line.size() == count) return;
  fail(line.size() > count ? line[count] : line.back(),
       fmt::format("expected {} fields ({}), but the line has {}", count, fields, line.size()));
}

double WordFile::number(const Word& word, std::string_view what) const {
  const auto value = parse_number(word.text);
  if (!value) fail(word, fmt::format("{} must be a number, not '{}'", what, word.text));
  return *value;
}

double WordFile::non_negative(const Word& word, std::string_view what) const {
  const double value = number(word, what);
  if (value < 0) fail(word, fmt::format("{} must not be negative, but is {}", what, word.text));
  return value;
}

int WordFile::integer(const Word& word, std::string_view what) const {
  const double value = number(word, what);
  if (value != std::floor(value)) fail(word, fmt::format("{} must be an integer, not {}", what, word.text));
  if (std::abs(value) > std::numeric_limits<int>::max()) fail(word, fmt::format("{} is too large", what));
  return static_cast<int>(value);
}

}  // namespace seqcp
