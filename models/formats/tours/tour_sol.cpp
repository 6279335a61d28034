#include "models/formats/tours/tour_sol.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <set>
#include <span>

#include "cp/model/program.hpp"
#include "models/formats/tours/tsplib.hpp"

namespace seqcp {
namespace {

using Warnings = std::vector<std::string>;

/// Makes a plan of one route from the ids of its stops.
class TourReader {
 public:
  TourReader(const Instance& instance, const WordFile& file, PlanUse use, Warnings* warnings)
      : instance_(instance),
        stops_(instance.tables[instance.program->families[0].table]),
        file_(file),
        use_(use),
        warnings_(warnings) {
    if (instance.families[0].routes() == 0) file.fail({}, "the data has no vehicle for this tour");
  }

  /// A round trip may be listed from any of its nodes; a path is listed from its start to its end.
  Plan with_ends(std::vector<Word> words, const Word& heading) const {
    const int start = stops_.row_of(instance_.families[0].starts[0]);
    const int end = stops_.row_of(instance_.families[0].ends[0]);
    if (start == end) {
      const auto is_start = [&](const Word& word) { return row_of(word) == start; };
      std::rotate(words.begin(), std::find_if(words.begin(), words.end(), is_start), words.end());
    }
    const auto take_end = [&](int row, bool last) {
      if (row == no_row) return;
      if (!words.empty() && row_of(last ? words.back() : words.front()) == row) {
        words.erase(last ? words.end() - 1 : words.begin());
      } else if (use_ == PlanUse::check) {
        const char* verb = start == end ? "visit" : (last ? "end at" : "start at");
        throw BrokenPlan(file_.place_of(heading), fmt::format("the tour does not {} node {}", verb, stops_.ids[row]));
      }
    };
    take_end(start, false);
    if (end != start) take_end(end, true);
    return without_ends(words);
  }

  /// In a plan to check, a repeated stop or a depot stays, for the evaluator to report.
  Plan without_ends(std::span<const Word> words) const {
    Plan plan = instance_.empty_plan();
    std::set<int> seen;
    for (const Word& word : words) {
      const int row = row_of(word);
      if (row == no_row) {
        misfit(word, fmt::format("the data has no node {}", word.text));
      } else if (use_ == PlanUse::initial && (!stops_.visits[row].stop || !seen.insert(row).second)) {
        misfit(word, fmt::format("node {} is an end of the route or is in the tour twice", word.text));
      } else {
        plan.routes[0][0].push_back(row);
      }
    }
    return plan;
  }

 private:
  int row_of(const Word& word) const {
    const auto found = stops_.row_by_id.find(std::to_string(file_.integer(word, "a node")));
    return found == stops_.row_by_id.end() ? no_row : found->second;
  }

  void misfit(const Word& word, const std::string& cause) const {
    report_misfit(file_.place_of(word), cause, use_, warnings_);
  }

  const Instance& instance_;
  const Table& stops_;
  const WordFile& file_;
  PlanUse use_;
  Warnings* warnings_;
};

Plan read_tsplib_tour(const Instance& instance, const Source& source, PlanUse use, Warnings* warnings) {
  if (source.text.find("TOUR_SECTION") == std::string::npos) return route_sol.read(instance, source, use, warnings);
  route_sol.require_fit(instance);
  const TsplibFile file(source, {"TOUR_SECTION"});
  const TsplibFile::Section& section = file.section("TOUR_SECTION");
  std::vector<Word> words = section.words();
  // One -1 ends the tour, and a second may end the section.
  while (!words.empty() && words.back().text == "-1") words.pop_back();
  for (const Word& word : words) {
    if (word.text == "-1") file.fail(word, "the file must hold one tour, but another follows");
  }
  return TourReader(instance, file, use, warnings).with_ends(std::move(words), section.heading);
}

Plan read_listed_tour(const std::string& name, const Instance& instance, const Source& source, PlanUse use,
                      Warnings* warnings) {
  constexpr std::size_t leading_fields = 3;
  const WordFile file(source);
  const std::vector<WordLine> lines = without_comments(file.lines());
  const auto is_own = [&](const WordLine& line) { return line[0].text == name; };
  const auto names_a_file = [](const WordLine& line) {
    return line.size() >= leading_fields && line[0].text.find('.') != std::string_view::npos &&
           parse_number(line[1].text).has_value();
  };
  const auto own = std::find_if(lines.begin(), lines.end(), is_own);
  if (own == lines.end()) {
    if (lines.empty() || !names_a_file(lines[0])) return route_sol.read(instance, source, use, warnings);
    file.fail({}, fmt::format("the list has no tour for {}", name));
  }
  if (const auto other = std::find_if(own + 1, lines.end(), is_own); other != lines.end()) {
    file.fail(other->front(), fmt::format("{} is listed twice, first on line {}", name, own->front().line));
  }
  if (own->size() < leading_fields) file.fail(own->back(), "expected a line 'file cost violations stops...'");
  route_sol.require_fit(instance);
  return TourReader(instance, file, use, warnings).without_ends(std::span(*own).subspan(leading_fields));
}

}  // namespace

SolFormat tsplib_tour_sol(const Source& /*benchmark*/) {
  return {route_sol.require_fit, route_sol.write, read_tsplib_tour};
}

SolFormat listed_tour_sol(const Source& benchmark) {
  return {route_sol.require_fit, route_sol.write,
          std::bind_front(read_listed_tour, std::filesystem::path(benchmark.name).filename().string())};
}

}  // namespace seqcp
