#pragma once

#include <initializer_list>
#include <map>
#include <string_view>
#include <vector>

#include "models/formats/words.hpp"

namespace seqcp {

/// The value of TYPE among the first lines of a TSPLIB file, or else the type that its keywords imply. Empty for other
/// files.
std::string_view tsplib_type(std::string_view text);

/// For a file that no format has recognised. Throws if it has TSPLIB's syntax, and names its TYPE as the cause.
void refuse_tsplib_type(const Source& source);

/// The syntax that TSPLIB's files share: lines `KEY : value`, sections of numbers, and perhaps `EOF`.
class TsplibFile : public WordFile {
 public:
  struct Section {
    Word heading;
    std::vector<WordLine> lines;

    /// For sections in which line breaks carry no meaning.
    std::vector<Word> words() const;
  };

  /// Takes the keywords that describe the file, its nodes and their distances, and `own_keywords`. Any other could
  /// change the problem, so it is refused.
  TsplibFile(const Source& source, std::initializer_list<std::string_view> own_keywords);

  bool has(std::string_view keyword) const { return entries_.contains(keyword); }
  /// These two throw if the keyword is missing. A value is its first word.
  const Word& value(std::string_view keyword) const;
  const Section& section(std::string_view keyword) const;

  /// 0 in a tour that does not give it.
  int dimension() const { return dimension_; }
  /// A node's number, from 1. `what` names it in a message: "the origin".
  int node(const Word& word, std::string_view what) const;
  /// The nodes of a section that -1 may end.
  std::vector<int> node_list(std::string_view keyword, std::string_view what) const;
  /// The lines of a section that has one for each node, in the nodes' order.
  std::vector<WordLine> node_lines(std::string_view keyword, std::string_view fields) const;

 private:
  Section& add_entry(const WordLine& line);

  std::map<std::string_view, Section> entries_;
  int dimension_ = 0;
};

}  // namespace seqcp
