#include "models/formats/tours/tsplib.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <string>

#include "cp/model/suggest.hpp"

namespace seqcp {
namespace {

std::vector<std::string> common_keywords() {
  return {"NAME",
          "TYPE",
          "COMMENT",
          "DIMENSION",
          "EDGE_WEIGHT_TYPE",
          "EDGE_WEIGHT_FORMAT",
          "NODE_COORD_TYPE",
          "DISPLAY_DATA_TYPE",
          "NODE_COORD_SECTION",
          "EDGE_WEIGHT_SECTION",
          "DISPLAY_DATA_SECTION"};
}

bool is_keyword(const Word& word) { return std::isupper(static_cast<unsigned char>(word.text.front())) != 0; }

constexpr std::size_t most_header_lines = 50;

const WordLine* line_starting(const std::vector<WordLine>& lines, std::string_view keyword) {
  const auto found = std::ranges::find(lines, keyword, [](const WordLine& line) { return line[0].text; });
  return found == lines.end() ? nullptr : &*found;
}

}  // namespace

std::string_view tsplib_type(std::string_view text) {
  const std::vector<WordLine> top = split_words(text, ":", most_header_lines);
  if (const WordLine* line = line_starting(top, "TYPE"); line != nullptr && line->size() > 1) return (*line)[1].text;
  if (line_starting(top, "DIMENSION") == nullptr || line_starting(top, "EDGE_WEIGHT_TYPE") == nullptr) return {};
  const auto has = [&](std::string_view keyword) { return text.find(keyword) != std::string_view::npos; };
  if (has("REQUEST_SECTION")) return "SCPPA";
  return has("DEMAND_SECTION") || line_starting(top, "CAPACITY") != nullptr ? "CVRP" : "TSP";
}

void refuse_tsplib_type(const Source& source) {
  const std::vector<WordLine> top = split_words(source.text, ":", most_header_lines);
  const WordLine* line = line_starting(top, "TYPE");
  const auto is_keyword_line = [](const WordLine& other) {
    return other[0].text == "DIMENSION" || other[0].text.ends_with("_SECTION");
  };
  if (line == nullptr || line->size() < 2 || std::ranges::none_of(top, is_keyword_line)) return;
  const Word& type = (*line)[1];
  throw Error({std::make_shared<const Source>(source), type.line, type.column},
              type.text == "TOUR"
                  ? "a file of TYPE TOUR is a plan, not data; give it with --plan or --initial"
                  : fmt::format("TYPE '{}' cannot be read; the known types are TSP, ATSP, SOP, CVRP, DCVRP, ACVRP, "
                                "VRPTW, CVRPTW and SCPPA",
                                type.text));
}

std::vector<Word> TsplibFile::Section::words() const {
  std::vector<Word> all;
  for (const WordLine& line : lines) all.insert(all.end(), line.begin(), line.end());
  return all;
}

TsplibFile::TsplibFile(const Source& source, std::initializer_list<std::string_view> own_keywords)
    : WordFile(source, ":") {
  std::vector<std::string> known = common_keywords();
  known.insert(known.end(), own_keywords.begin(), own_keywords.end());
  Section* open_section = nullptr;
  for (const WordLine& line : lines()) {
    const std::string first(line[0].text);
    if (first == "EOF") break;
    if (first == "COMMENT") continue;
    if (!is_keyword(line[0])) {
      if (open_section == nullptr) fail(line[0], fmt::format("expected a keyword, but found '{}'", first));
      open_section->lines.push_back(line);
    } else if (std::find(known.begin(), known.end(), first) == known.end()) {
      fail(line[0], fmt::format("'{}' is not a keyword of this type of file{}", first, suggestion(first, known)));
    } else {
      Section& entry = add_entry(line);
      open_section = first.ends_with("_SECTION") ? &entry : nullptr;
    }
  }
  if (has("TOUR_SECTION") && !has("DIMENSION")) return;
  dimension_ = integer(value("DIMENSION"), "DIMENSION");
  if (dimension_ < 1) fail(value("DIMENSION"), "DIMENSION must be at least 1");
}

TsplibFile::Section& TsplibFile::add_entry(const WordLine& line) {
  const auto [entry, is_new] = entries_.try_emplace(line[0].text, Section{line[0], {}});
  if (!is_new)
    fail(line[0], fmt::format("{} is given twice, first on line {}", line[0].text, entry->second.heading.line));
  if (line.size() > 1) entry->second.lines.emplace_back(line.begin() + 1, line.end());
  return entry->second;
}

const Word& TsplibFile::value(std::string_view keyword) const {
  const Section& entry = section(keyword);
  if (entry.lines.empty()) fail(entry.heading, fmt::format("{} has no value", keyword));
  return entry.lines[0][0];
}

const TsplibFile::Section& TsplibFile::section(std::string_view keyword) const {
  if (!has(keyword)) fail({}, fmt::format("the file has no {}", keyword));
  return entries_.at(keyword);
}

int TsplibFile::node(const Word& word, std::string_view what) const {
  const int number = integer(word, what);
  if (number < 1 || number > dimension_) {
    fail(word, fmt::format("{} must be a node from 1 to {}, not {}", what, dimension_, word.text));
  }
  return number;
}

std::vector<WordLine> TsplibFile::node_lines(std::string_view keyword, std::string_view fields) const {
  const Section& given = section(keyword);
  if (std::ssize(given.lines) != dimension_) {
    fail(given.heading, fmt::format("DIMENSION is {}, but the section has {} lines", dimension_, given.lines.size()));
  }
  std::vector<WordLine> lines(dimension_);
  for (const WordLine& line : given.lines) {
    expect_fields(line, fields);
    const int id = node(line[0], "the id");
    if (!lines[id - 1].empty()) fail(line[0], fmt::format("node {} is given twice", id));
    lines[id - 1] = line;
  }
  return lines;
}

std::vector<int> TsplibFile::node_list(std::string_view keyword, std::string_view what) const {
  std::vector<Word> words = section(keyword).words();
  if (!words.empty() && words.back().text == "-1") words.pop_back();
  std::vector<int> nodes;
  nodes.reserve(words.size());
  for (const Word& word : words) nodes.push_back(node(word, what));
  return nodes;
}

}  // namespace seqcp
