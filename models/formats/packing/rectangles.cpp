#include "models/formats/packing/rectangles.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace seqcp {

bool opens_with_fields(std::string_view text, std::initializer_list<std::size_t> counts) {
  const std::vector<WordLine> lines = split_words(text, "", counts.size());
  const auto fits = [](const WordLine& line, std::size_t count) {
    return line.size() == count && parse_number(line[0].text).has_value();
  };
  return std::equal(lines.begin(), lines.end(), counts.begin(), counts.end(), fits);
}

const WordLine& RectangleFile::take_any(std::string_view what) {
  if (at_end()) fail(lines().back().back(), fmt::format("the file ends too early: expected a line '{}'", what));
  return lines()[next_++];
}

const WordLine& RectangleFile::take(std::string_view fields) {
  const WordLine& line = take_any(fields);
  expect_fields(line, fields);
  return line;
}

const WordLine& RectangleFile::take_commented(std::string_view fields) {
  const WordLine& line = take_any(fields);
  auto comment = std::find_if(line.begin() + 1, line.end(), [](const Word& word) { return !parse_number(word.text); });
  expect_fields(WordLine(line.begin(), comment), fields);
  return line;
}

void RectangleFile::expect_end() const {
  if (!at_end()) fail(lines()[next_][0], "the file has more lines than its header announces");
}

double RectangleFile::side(const Word& word, std::string_view what) const {
  const int value = integer(word, what);
  if (value < 1) fail(word, fmt::format("{} must be at least 1, but is {}", what, value));
  return value;
}

int RectangleFile::count(const Word& word, std::string_view what, int least) const {
  const int value = integer(word, what);
  if (value < least || value > most_rows) {
    fail(word, fmt::format("{} must be from {} to {}, but is {}", what, least, most_rows, value));
  }
  return value;
}

DataTable RectangleFile::empty_table(std::string name, std::vector<std::string> columns) const {
  return {std::move(name), std::move(columns), {}, {}, true, place_of(lines()[0][0])};
}

void RectangleFile::add_row(DataTable& table, const Word& place, std::vector<Cell> cells) const {
  if (table.rows.size() == most_rows) fail(place, fmt::format("the file has more than {} {}", most_rows, table.name));
  table.rows.push_back(std::move(cells));
  table.places.push_back(place_of(place));
}

}  // namespace seqcp
