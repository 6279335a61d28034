#pragma once

#include <cstddef>
#include <initializer_list>
#include <string>
#include <string_view>

#include "cp/data/tables/data.hpp"
#include "models/formats/words.hpp"

namespace seqcp {

/// Whether the text's first lines have exactly so many words each, and begin with a number.
bool opens_with_fields(std::string_view text, std::initializer_list<std::size_t> counts);

/// A file that lists rectangles, read line by line.
class RectangleFile : public WordFile {
 public:
  /// Keeps a count of copies from filling the memory.
  static constexpr int most_rows = 100'000;

  using WordFile::WordFile;

  bool at_end() const { return next_ == lines().size(); }
  /// `fields` names what the line must hold, separated by blanks.
  const WordLine& take(std::string_view fields);
  /// The same, but a comment may follow the fields.
  const WordLine& take_commented(std::string_view fields);
  /// Any line. `what` names it in a message.
  const WordLine& take_any(std::string_view what);
  void expect_end() const;

  double side(const Word& word, std::string_view what) const;
  int count(const Word& word, std::string_view what, int least = 1) const;

  DataTable empty_table(std::string name, std::vector<std::string> columns) const;
  void add_row(DataTable& table, const Word& place, std::vector<Cell> cells) const;

 private:
  std::size_t next_ = 0;
};

}  // namespace seqcp
