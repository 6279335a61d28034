// Patterson's project files: a stream of integers, in which line breaks carry no meaning.

#include <fmt/format.h>

#include <algorithm>

#include "models/formats/benchmark.hpp"
#include "models/formats/projects/project_tables.hpp"
#include "models/formats/sol_format.hpp"

namespace seqcp {
namespace {

std::vector<Word> words_of(const std::vector<WordLine>& lines) {
  std::vector<Word> words;
  for (const WordLine& line : lines) words.insert(words.end(), line.begin(), line.end());
  return words;
}

/// Other formats start with two numbers too. This one has a dummy activity, all zeros, after the capacities.
bool is_patterson_file(std::string_view text) {
  constexpr int top_lines = 64;
  const auto lines = split_words(text, "", top_lines);
  if (lines.empty() || lines[0].size() != 2 || !parse_number(lines[0][0].text)) return false;
  const std::vector<Word> words = words_of(lines);
  const double resources = parse_number(words[1].text).value_or(-1);
  if (resources < 0 || 3 + 2 * resources > static_cast<double>(words.size())) return false;
  const auto count = static_cast<std::size_t>(resources);
  const auto dummy = std::span(words).subspan(2 + count, 1 + count);
  return std::all_of(dummy.begin(), dummy.end(), [](const Word& word) { return word.text == "0"; });
}

void read_patterson_file(const Source& source, const ReadOptions& /*options*/, Data& data) {
  const WordFile file(source);
  const std::vector<Word> words = words_of(file.lines());
  std::span<const Word> rest = words;
  const auto take = [&](int count, std::string_view what) {
    if (std::ssize(rest) < count) file.fail(words.back(), fmt::format("the file ends before {}", what));
    const auto taken = rest.first(count);
    rest = rest.subspan(count);
    return taken;
  };
  const auto take_count = [&](std::string_view what) { return ProjectTables::count(file, take(1, what)[0], what); };

  const int activities = take_count("the number of activities");
  const int resources = take_count("the number of resources");
  ProjectTables tables(file, 1, activities);
  tables.add_resources(take(resources, "the capacities"), resources);
  for (int activity = 1; activity <= activities; ++activity) {
    const auto its = [&](std::string_view part) { return fmt::format("the {} of activity {}", part, activity); };
    const Word& duration = take(1, its("duration"))[0];
    tables.add_activity(duration, take(resources, its("demands")));
    tables.add_precedences(activity, take(take_count(its("number of successors")), its("successors")));
  }
  if (!rest.empty()) file.fail(rest[0], fmt::format("the file goes on after its {} activities", activities));
  tables.move_into(data);
}

}  // namespace

BenchmarkFormat patterson_format() { return {"Patterson", is_patterson_file, read_patterson_file, &route_sol}; }

}  // namespace seqcp
