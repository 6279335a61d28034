// PSPLIB's single-mode files: sections between lines of stars.

#include <fmt/format.h>

#include <algorithm>

#include "models/formats/benchmark.hpp"
#include "models/formats/projects/project_tables.hpp"
#include "models/formats/sol_format.hpp"

namespace seqcp {
namespace {

using Lines = std::span<const WordLine>;

bool is_ruled(const WordLine& line, char with) {
  return line.size() == 1 && line[0].text.find_first_not_of(with) == std::string_view::npos;
}

/// The label is written without blanks, whose place varies from file to file.
bool starts_with(const WordLine& line, std::string_view label) {
  std::string text;
  for (const Word& word : line) text += word.text;
  return text.starts_with(label);
}

bool is_psplib_file(std::string_view text) {
  constexpr int header_lines = 12;
  const auto lines = split_words(text, ":", header_lines);
  return std::any_of(lines.begin(), lines.end(), [](const WordLine& line) {
    return starts_with(line, "filewithbasedata") || starts_with(line, "jobs(incl.supersource");
  });
}

class PsplibReader {
 public:
  explicit PsplibReader(const Source& source) : file_(source, ":") {}

  void read(Data& data) const {
    const Word& projects = header_value("projects");
    if (file_.integer(projects, "the number of projects") != 1) file_.fail(projects, "the file must hold one project");
    ProjectTables::require_none(file_, header_value("- nonrenewable"), "non-renewable");
    ProjectTables::require_none(file_, header_value("- doubly constrained"), "doubly constrained");
    const int activities = ProjectTables::count(file_, header_value("jobs"), "the number of jobs");
    const int resources = ProjectTables::count(file_, header_value("- renewable"), "the number of resources");
    require_no_release_date();

    ProjectTables tables(file_, 1, activities);
    int activity = 0;
    for (const WordLine& line : section("PRECEDENCE RELATIONS", activities)) {
      ++activity;
      tables.add_precedences(activity, tables.successors_in(line, activity, 1));
    }
    for (const WordLine& line : section("REQUESTS/DURATIONS", activities)) tables.add_activity_line(line, resources);
    if (resources > 0) tables.add_resources(section("RESOURCEAVAILABILITIES", 1).front(), resources);
    tables.move_into(data);
  }

 private:
  /// The line that starts with the label, and all after it.
  Lines from(std::string_view label) const {
    std::string packed(label);
    std::erase(packed, ' ');
    const auto has_label = [&](const WordLine& line) { return starts_with(line, packed); };
    const Lines lines = file_.lines();
    const auto found = std::find_if(lines.begin(), lines.end(), has_label);
    if (found == lines.end()) file_.fail(lines.back().back(), fmt::format("the file has no line '{}'", label));
    return {found, lines.end()};
  }

  const Word& header_value(std::string_view label) const {
    const WordLine& line = from(label).front();
    const auto is_number = [](const Word& word) { return parse_number(word.text).has_value(); };
    const auto value = std::find_if(line.begin(), line.end(), is_number);
    if (value == line.end()) file_.fail(line.back(), fmt::format("the line '{}' needs a number", label));
    return *value;
  }

  /// Without its heading, its column titles and any dashes under them.
  Lines section(std::string_view heading, int expected) const {
    const Lines rest = from(heading);
    const auto end = std::find_if(rest.begin(), rest.end(), [](const WordLine& line) { return is_ruled(line, '*'); });
    auto first = rest.begin() + 1;
    if (first != end && !parse_number(first->front().text)) ++first;
    if (first != end && is_ruled(*first, '-')) ++first;
    if (end - first != expected) {
      file_.fail(rest[0][0],
                 fmt::format("the section {} has {} lines of numbers, but needs {}", heading, end - first, expected));
    }
    return {first, end};
  }

  void require_no_release_date() const {
    const WordLine& line = section("PROJECT INFORMATION", 1).front();
    file_.expect_fields(line, "project jobs release due tardiness_cost critical_path");
    if (file_.number(line[2], "the release date") != 0) file_.fail(line[2], "the project's release date must be 0");
  }

  WordFile file_;
};

}  // namespace

BenchmarkFormat psplib_format() {
  const auto read = [](const Source& source, const ReadOptions& /*options*/, Data& data) {
    PsplibReader(source).read(data);
  };
  return {"PSPLIB", is_psplib_file, read, &route_sol};
}

}  // namespace seqcp
