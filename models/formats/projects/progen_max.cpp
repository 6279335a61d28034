// ProGen/max's project files: a header, each activity's lags, each activity's demands, and the capacities.

#include <fmt/format.h>

#include <algorithm>

#include "models/formats/benchmark.hpp"
#include "models/formats/projects/project_tables.hpp"
#include "models/formats/sol_format.hpp"

namespace seqcp {
namespace {

bool is_progen_max_file(std::string_view text) {
  const auto lines = split_words(text, "", 3);
  if (lines.size() < 2 || !parse_number(lines[0][0].text) || !parse_number(lines[1][0].text)) return false;
  const auto has_lag = [](const WordLine& line) { return line.back().text.ends_with(']'); };
  return std::any_of(lines.begin() + 1, lines.end(), has_lag);
}

double read_gap(const WordFile& file, Word word) {
  if (!word.text.starts_with('[') || !word.text.ends_with(']'))
    file.fail(word, fmt::format("expected a lag in square brackets, not '{}'", word.text));
  word.text = word.text.substr(1, word.text.size() - 2);
  return file.integer(word, "a lag");
}

DataTable read_lags(const WordFile& file, const ProjectTables& tables, std::span<const WordLine> lines) {
  // Not marked as a benchmark table, so that a model that ignores it gets a warning even after `load_data`.
  DataTable lags{"lags", {"from", "to", "gap"}, {}, {}, false, file.place_of(lines[0][0])};
  for (int activity = 0; activity < std::ssize(lines); ++activity) {
    const std::span<const Word> successors = tables.successors_in(lines[activity], activity, 2);
    const std::span<const Word> gaps = std::span(lines[activity]).last(successors.size());
    for (std::size_t i = 0; i < successors.size(); ++i) {
      lags.rows.push_back({std::to_string(activity), tables.successor(successors[i]), read_gap(file, gaps[i])});
      lags.places.push_back(file.place_of(successors[i]));
    }
  }
  return lags;
}

/// The first activity starts at 0, and the start of the last is the objective, even if others end later.
void mark_dummies(DataTable& activities) {
  if (std::get<double>(activities.rows.back()[1]) != 0)
    throw Error(activities.places.back(), "the last activity marks the project's end, so its duration must be 0");
  activities.columns.insert(activities.columns.end(), {"latest_start", "in_makespan"});
  for (std::vector<Cell>& row : activities.rows) {
    row.emplace_back(std::string(&row == &activities.rows.front() ? "0" : "inf"));
    row.emplace_back(std::string(&row == &activities.rows.back() ? "true" : "false"));
  }
}

void read_progen_max_file(const Source& source, const ReadOptions& /*options*/, Data& data) {
  const WordFile file(source);
  const std::span<const WordLine> lines = file.lines();
  file.expect_fields(lines[0], "activities renewable non_renewable doubly_constrained");
  ProjectTables::require_none(file, lines[0][2], "non-renewable");
  ProjectTables::require_none(file, lines[0][3], "doubly constrained");
  const std::size_t activities = std::size_t{2} + ProjectTables::count(file, lines[0][0], "the number of activities");
  const int resources = ProjectTables::count(file, lines[0][1], "the number of resources");
  const std::size_t expected = 1 + 2 * activities + (resources > 0 ? 1 : 0);
  const auto refuse_length = [&](const Word& word) {
    file.fail(word, fmt::format("{} activities and two dummies need {} lines, but the file has {}", activities - 2,
                                expected, lines.size()));
  };
  if (lines.size() < expected) refuse_length(lines.back().back());

  ProjectTables tables(file, 0, static_cast<int>(activities));
  DataTable lags = read_lags(file, tables, lines.subspan(1, activities));
  // Checked late, since a file with several modes also has extra lines, and its own message is clearer.
  if (lines.size() > expected) refuse_length(lines[expected][0]);
  for (const WordLine& line : lines.subspan(1 + activities, activities)) tables.add_activity_line(line, resources);
  if (resources > 0) tables.add_resources(lines.back(), resources);
  mark_dummies(tables.activities());
  tables.move_into(data);
  data.tables.push_back(std::move(lags));
}

}  // namespace

BenchmarkFormat progen_max_format() { return {"ProGen/max", is_progen_max_file, read_progen_max_file, &route_sol}; }

}  // namespace seqcp
