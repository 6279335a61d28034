#include "models/formats/projects/project_tables.hpp"

#include <fmt/format.h>

namespace seqcp {
namespace {

/// How many fields come before the successors in their line, and before the demands in theirs.
constexpr int leading_fields = 3;

DataTable empty_table(const WordFile& file, std::string name, std::vector<std::string> columns) {
  return {std::move(name), std::move(columns), {}, {}, true, file.place_of(file.lines().front().front())};
}

}  // namespace

ProjectTables::ProjectTables(const WordFile& file, int first, int activities)
    : file_(file),
      first_(first),
      size_(activities),
      activities_(empty_table(file, "activities", {"id", "duration"})),
      resources_(empty_table(file, "resources", {"id", "capacity"})),
      demands_(empty_table(file, "demands", {"activity", "resource", "amount"})),
      precedences_(empty_table(file, "precedences", {"before", "after"})) {}

int ProjectTables::count(const WordFile& file, const Word& word, std::string_view what) {
  file.non_negative(word, what);
  return file.integer(word, what);
}

void ProjectTables::require_none(const WordFile& file, const Word& word, std::string_view kind) {
  if (count(file, word, fmt::format("the number of {} resources", kind)) == 0) return;
  file.fail(word, fmt::format("the file has {} resources, but only renewable ones are supported", kind));
}

void ProjectTables::expect_activity(const Word& word, int activity) const {
  if (file_.integer(word, "the activity's number") == activity) return;
  file_.fail(word, fmt::format("expected activity {}, not {}", activity, word.text));
}

std::span<const Word> ProjectTables::successors_in(const WordLine& line, int activity, int fields_each) const {
  expect_activity(line[0], activity);
  if (line.size() < leading_fields) file_.expect_fields(line, "activity modes successors");
  if (const int modes = count(file_, line[1], "the number of modes"); modes != 1) {
    file_.fail(line[1],
               fmt::format("activity {} has {} modes, but only single-mode projects are supported", activity, modes));
  }
  const std::ptrdiff_t successors = count(file_, line[2], "the number of successors");
  if (const std::ptrdiff_t fields = leading_fields + successors * fields_each; std::ssize(line) != fields) {
    file_.fail(line[2], fmt::format("with {} successors the line needs {} fields, but it has {}", successors, fields,
                                    line.size()));
  }
  return std::span(line).subspan(leading_fields, successors);
}

std::string ProjectTables::successor(const Word& word) const {
  const int activity = file_.integer(word, "a successor");
  if (activity < first_ || activity - first_ >= size_) {
    file_.fail(word,
               fmt::format("there is no activity {}; they run from {} to {}", activity, first_, size_ - 1 + first_));
  }
  return std::to_string(activity);
}

void ProjectTables::add_activity_line(const WordLine& line, int resources) {
  expect_activity(line[0], next_activity());
  if (std::ssize(line) - leading_fields != resources) {
    file_.fail(line.back(), fmt::format("expected an activity, its mode, its duration and {} demands, but the line has "
                                        "{} fields",
                                        resources, line.size()));
  }
  if (file_.integer(line[1], "the mode") != 1) file_.fail(line[1], "the mode must be 1");
  add_activity(line[2], std::span(line).subspan(leading_fields));
}

void ProjectTables::add_activity(const Word& duration, std::span<const Word> demands) {
  const std::string id = std::to_string(next_activity());
  activities_.rows.push_back({id, static_cast<double>(count(file_, duration, "a duration"))});
  activities_.places.push_back(file_.place_of(duration));
  for (std::size_t resource = 0; resource < demands.size(); ++resource) {
    const double amount = count(file_, demands[resource], "a demand");
    if (amount == 0) continue;
    demands_.rows.push_back({id, std::to_string(resource + 1), amount});
    demands_.places.push_back(file_.place_of(demands[resource]));
  }
}

void ProjectTables::add_precedences(int activity, std::span<const Word> successors) {
  for (const Word& word : successors) {
    const std::string before = std::to_string(activity);
    const std::string after = successor(word);
    if (before == after) file_.fail(word, fmt::format("activity {} cannot follow itself", activity));
    precedences_.rows.push_back({before, after});
    precedences_.places.push_back(file_.place_of(word));
  }
}

void ProjectTables::add_resources(std::span<const Word> capacities, int expected) {
  if (std::ssize(capacities) != expected) {
    file_.fail(capacities.back(),
               fmt::format("expected {} capacities, but the line has {}", expected, capacities.size()));
  }
  for (const Word& word : capacities) {
    const double capacity = count(file_, word, "a capacity");
    resources_.rows.push_back({std::to_string(resources_.rows.size() + 1), capacity});
    resources_.places.push_back(file_.place_of(word));
  }
}

void ProjectTables::move_into(Data& data) {
  for (DataTable* table : {&activities_, &resources_, &demands_, &precedences_})
    data.tables.push_back(std::move(*table));
}

}  // namespace seqcp
