#pragma once

#include <span>
#include <string_view>

#include "cp/data/tables/data.hpp"
#include "models/formats/words.hpp"

namespace seqcp {

/// What the files of project scheduling share. Resources are numbered from 1.
class ProjectTables {
 public:
  /// The activities are numbered from `first`.
  ProjectTables(const WordFile& file, int first, int activities);

  /// An integer that is not negative.
  static int count(const WordFile& file, const Word& word, std::string_view what);
  /// Refuses a count of resources that are not renewable, unless it is 0.
  static void require_none(const WordFile& file, const Word& word, std::string_view kind);

  /// The successors in a line `activity modes count successors...`, which has `fields_each` fields for each.
  std::span<const Word> successors_in(const WordLine& line, int activity, int fields_each) const;
  /// The id of the activity that the word names.
  std::string successor(const Word& word) const;

  /// From a line `activity mode duration demands...`.
  void add_activity_line(const WordLine& line, int resources);
  void add_activity(const Word& duration, std::span<const Word> demands);
  void add_precedences(int activity, std::span<const Word> successors);
  void add_resources(std::span<const Word> capacities, int expected);

  DataTable& activities() { return activities_; }
  void move_into(Data& data);

 private:
  void expect_activity(const Word& word, int activity) const;
  int next_activity() const { return first_ + static_cast<int>(activities_.rows.size()); }

  const WordFile& file_;
  int first_;
  int size_;
  DataTable activities_;
  DataTable resources_;
  DataTable demands_;
  DataTable precedences_;
};

}  // namespace seqcp
