// The TSPTW files of Lopez-Ibanez and Blum: the number of nodes, a full matrix that includes the service times, and a
// window for each node. Node 0 is the depot.

#include <fmt/format.h>

#include <cstdint>
#include <span>

#include "models/formats/benchmark.hpp"
#include "models/formats/tours/tour_sol.hpp"
#include "models/formats/words.hpp"

namespace seqcp {
namespace {

/// Packing files also start with a lone number, but their second line has at most two, and then no second pair.
bool is_tsptw_file(std::string_view text) {
  constexpr std::size_t top_lines = 20;
  const std::vector<WordLine> lines = without_comments(split_words(text, "", top_lines));
  if (lines.size() < 2 || lines[0].size() != 1) return false;
  if (!parse_number(lines[0][0].text) || !parse_number(lines[1][0].text)) return false;
  const bool has_two_nodes =
      lines[0][0].text == "2" && lines[1].size() == 2 && lines.size() > 2 && lines[2].size() == 2;
  return lines[1].size() > 2 || has_two_nodes;
}

DataTable read_stops(const WordFile& file, std::span<const Word> windows) {
  DataTable stops{"stops", {"id", "open", "close"}, {}, {}, true, file.place_of(windows[0])};
  for (std::size_t node = 0; 2 * node < windows.size(); ++node) {
    const Word& latest = windows[2 * node + 1];
    const double open = file.non_negative(windows[2 * node], "the earliest time");
    const double close = file.number(latest, "the latest time");
    if (close < open) file.fail(latest, fmt::format("the window of node {} closes before it opens", node));
    stops.rows.push_back({std::to_string(node), open, close});
    stops.places.push_back(file.place_of(windows[2 * node]));
  }
  return stops;
}

DataMatrix read_travel(const WordFile& file, std::span<const Word> words, int nodes) {
  const std::size_t width = nodes;
  auto cells = std::make_shared<std::vector<double>>();
  for (const Word& word : words) cells->push_back(file.non_negative(word, "a travel time"));
  for (std::size_t node = 0; node < width; ++node) (*cells)[node * width + node] = 0;  // the diagonal is filler
  const auto travel = [cells, width](int from, int to) { return (*cells)[from * width + to]; };
  return {"travel", nodes, nodes, travel, file.place_of(words[0])};
}

void read_tsptw_file(const Source& source, const ReadOptions& /*options*/, Data& data) {
  const WordFile file(source);
  std::vector<Word> words;
  for (const WordLine& line : without_comments(file.lines())) words.insert(words.end(), line.begin(), line.end());
  const int nodes = file.integer(words[0], "the number of nodes");
  if (nodes < 2) file.fail(words[0], "the number of nodes must be at least 2");
  const std::span<const Word> rest = std::span(words).subspan(1);
  const std::int64_t cells = std::int64_t{nodes} * nodes;
  if (const std::int64_t expected = cells + std::int64_t{2} * nodes; std::ssize(rest) != expected) {
    file.fail(words[0], fmt::format("the matrix and windows of {} nodes are {} numbers, but the file has {}", nodes,
                                    expected, rest.size()));
  }
  data.matrices.push_back(read_travel(file, rest.first(cells), nodes));
  data.tables.push_back(read_stops(file, rest.subspan(cells)));
  data.tables.push_back({"vehicles", {"depot"}, {{std::string("0")}}, {}, true, file.place_of(words[0])});
}

}  // namespace

BenchmarkFormat tsptw_format() { return {"TSPTW", is_tsptw_file, read_tsptw_file, nullptr, false, listed_tour_sol}; }

}  // namespace seqcp
