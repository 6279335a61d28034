#include "models/formats/tours/tsplib_nodes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <limits>

#include "cp/model/program.hpp"

namespace seqcp {
namespace {

using Matrix = std::function<double(int, int)>;

struct Point {
  double x = 0;
  double y = 0;
  double z = 0;
};

double straight(Point from, Point to) {
  const Point step{from.x - to.x, from.y - to.y, from.z - to.z};
  return std::sqrt(step.x * step.x + step.y * step.y + step.z * step.z);
}

double manhattan(Point from, Point to) {
  return std::abs(from.x - to.x) + std::abs(from.y - to.y) + std::abs(from.z - to.z);
}

double longest_axis(Point from, Point to) {
  return std::max({std::abs(from.x - to.x), std::abs(from.y - to.y), std::abs(from.z - to.z)});
}

/// A diffractometer's three motors turn at once, and the first may go either way round. The points are their angles.
double turning_time(Point from, Point to, Point speeds) {
  const double turn = std::abs(from.x - to.x);
  return 100 * std::max({std::min(turn, std::abs(turn - 360)) / speeds.x, std::abs(from.y - to.y) / speeds.y,
                         std::abs(from.z - to.z) / speeds.z});
}
double xray_1(Point from, Point to) { return turning_time(from, to, {1, 1, 1}); }
double xray_2(Point from, Point to) { return turning_time(from, to, {1.25, 1.5, 1.15}); }

double pseudo_euclidean(Point from, Point to) {
  return std::sqrt(((from.x - to.x) * (from.x - to.x) + (from.y - to.y) * (from.y - to.y)) / 10);
}

/// From degrees.minutes. The published optima depend on this short value of pi.
double radians(double coordinate) {
  constexpr double half_turn = 3.141592;
  const double degrees = std::trunc(coordinate);
  return half_turn * (degrees + 5 * (coordinate - degrees) / 3) / 180;
}

double geographical(Point from, Point to) {
  constexpr double earth_radius = 6378.388;
  const double q1 = std::cos(radians(from.y) - radians(to.y));
  const double q2 = std::cos(radians(from.x) - radians(to.x));
  const double q3 = std::cos(radians(from.x) + radians(to.x));
  return earth_radius * std::acos(std::clamp(((1 + q1) * q2 - (1 - q1) * q3) / 2, -1.0, 1.0));
}

double rounded(double distance, Distances rule) {
  switch (rule) {
    case Distances::nearest: return std::floor(distance + 0.5);
    case Distances::dimacs: return std::floor(10 * distance) / 10;
    case Distances::ceiling: return std::ceil(distance);
    case Distances::exact: break;
  }
  return distance;
}

/// An EDGE_WEIGHT_TYPE that reads coordinates.
struct Metric {
  std::string_view name;
  int axes;
  double (*distance)(Point, Point);
  std::optional<Distances> rounding;  // none: GEO's own, which adds 1 and truncates
};

constexpr std::array metrics{
    Metric{"EUC_2D", 2, straight, Distances::nearest},      Metric{"EUC_3D", 3, straight, Distances::nearest},
    Metric{"CEIL_2D", 2, straight, Distances::ceiling},     Metric{"CEIL_3D", 3, straight, Distances::ceiling},
    Metric{"EXACT_2D", 2, straight, Distances::exact},      Metric{"EXACT_3D", 3, straight, Distances::exact},
    Metric{"MAN_2D", 2, manhattan, Distances::nearest},     Metric{"MAN_3D", 3, manhattan, Distances::nearest},
    Metric{"MAX_2D", 2, longest_axis, Distances::nearest},  Metric{"MAX_3D", 3, longest_axis, Distances::nearest},
    Metric{"ATT", 2, pseudo_euclidean, Distances::ceiling}, Metric{"GEO", 2, geographical, std::nullopt},
    Metric{"XRAY1", 3, xray_1, Distances::nearest},         Metric{"XRAY2", 3, xray_2, Distances::nearest},
};

/// An EDGE_WEIGHT_FORMAT: which cells of each row the file lists.
struct WeightFormat {
  std::string_view name;
  bool lower = false;
  bool diagonal = false;
  bool upper = false;

  bool lists(std::size_t from, std::size_t to) const { return from == to ? diagonal : (from > to ? lower : upper); }
  std::int64_t cells(std::int64_t nodes) const {
    return (lower && upper ? 2 : 1) * (nodes * (nodes - 1) / 2) + (diagonal ? nodes : 0);
  }
};

// A triangle by columns lists the same weights as the opposite triangle by rows.
constexpr std::array weight_formats{
    WeightFormat{"FULL_MATRIX", true, true, true},     WeightFormat{"UPPER_ROW", false, false, true},
    WeightFormat{"LOWER_ROW", true, false, false},     WeightFormat{"UPPER_DIAG_ROW", false, true, true},
    WeightFormat{"LOWER_DIAG_ROW", true, true, false}, WeightFormat{"UPPER_COL", true, false, false},
    WeightFormat{"LOWER_COL", false, false, true},     WeightFormat{"UPPER_DIAG_COL", true, true, false},
    WeightFormat{"LOWER_DIAG_COL", false, true, true},
};

template <class Choices>
const auto& chosen(const TsplibFile& file, std::string_view keyword, const Choices& choices, std::string names = "") {
  const Word& word = file.value(keyword);
  for (const auto& choice : choices) {
    if (choice.name == word.text) return choice;
    names.append(names.empty() ? "" : ", ").append(choice.name);
  }
  file.fail(word, fmt::format("{} must be one of {}, not '{}'", keyword, names, word.text));
}

/// Also gives the table its rows.
std::vector<Point> read_points(const TsplibFile& file, int axes, DataTable& table) {
  table.columns = {"id", "x", "y"};
  if (axes == 3) table.columns.emplace_back("z");
  std::vector<Point> points;
  for (const WordLine& line : file.node_lines("NODE_COORD_SECTION", axes == 3 ? "id x y z" : "id x y")) {
    const Point point{file.number(line[1], "x"), file.number(line[2], "y"), axes == 3 ? file.number(line[3], "z") : 0};
    points.push_back(point);
    table.rows.push_back({std::to_string(points.size()), point.x, point.y});
    if (axes == 3) table.rows.back().emplace_back(point.z);
    table.places.push_back(file.place_of(line[0]));
  }
  return points;
}

Matrix measured(std::vector<Point> coordinates, const Metric& metric, std::optional<Distances> rule) {
  return [points = std::make_shared<const std::vector<Point>>(std::move(coordinates)), metric, rule](int from, int to) {
    if (from == to) return 0.0;
    const double distance = metric.distance((*points)[from], (*points)[to]);
    return rule ? rounded(distance, *rule) : std::floor(distance + 1);
  };
}

/// Whether the model may declare a matrix `travel` without a `euclidean` default.
bool may_need_travel(const Program* program) {
  return program == nullptr ||
         (std::ranges::count(program->matrices, "travel", &MatrixDeclaration::name) > 0 &&
          std::ranges::count(program->matrices, MatrixDeclaration::Form::euclidean, &MatrixDeclaration::form) == 0);
}

/// Some files give the dimension once more, ahead of the weights.
std::vector<Word> weight_words(const TsplibFile& file, const WeightFormat& format, bool may_repeat_dimension) {
  const TsplibFile::Section& section = file.section("EDGE_WEIGHT_SECTION");
  std::vector<Word> words = section.words();
  const std::int64_t cells = format.cells(file.dimension());
  // If the first weight is on the diagonal, it cannot be the dimension, even where a missing weight makes the count
  // fit.
  if (may_repeat_dimension && !words.empty() && parse_number(words[0].text) == file.dimension() &&
      (format.diagonal || std::ssize(words) != cells)) {
    words.erase(words.begin());
  }
  if (std::ssize(words) != cells) {
    file.fail(section.heading, fmt::format("{} of DIMENSION {} has {} weights, but the section has {}", format.name,
                                           file.dimension(), cells, words.size()));
  }
  return words;
}

void add_precedence(const TsplibFile& file, const Word& word, std::size_t before, std::size_t after, DataTable& table) {
  if (before == after) file.fail(word, fmt::format("node {} cannot come before itself", before + 1));
  table.rows.push_back({std::to_string(before + 1), std::to_string(after + 1)});
  table.places.push_back(file.place_of(word));
}

Matrix read_weights(const TsplibFile& file, DataTable* precedences) {
  const WeightFormat& format = chosen(file, "EDGE_WEIGHT_FORMAT", weight_formats);
  const std::vector<Word> words = weight_words(file, format, precedences != nullptr);
  const std::size_t nodes = file.dimension();
  auto cells = std::make_shared<std::vector<double>>(nodes * nodes);
  auto next = words.begin();
  for (std::size_t from = 0; from < nodes; ++from) {
    for (std::size_t to = 0; to < nodes; ++to) {
      if (!format.lists(from, to)) continue;
      const Word& word = *next++;
      if (precedences != nullptr && word.text == "-1") {
        if (!format.lists(to, from))
          file.fail(word, "a precedence needs a FULL_MATRIX, as a triangle lacks the weight of the other direction");
        add_precedence(file, word, to, from, *precedences);
        (*cells)[from * nodes + to] = std::numeric_limits<double>::infinity();  // no feasible path has this leg
        continue;
      }
      const double weight = file.non_negative(word, precedences != nullptr ? "a weight other than -1" : "a weight");
      if (from == to) continue;  // the diagonal is filler
      (*cells)[from * nodes + to] = weight;
      if (!format.lists(to, from)) (*cells)[to * nodes + from] = weight;
    }
  }
  return [cells, nodes](int from, int to) { return (*cells)[from * nodes + to]; };
}

}  // namespace

void read_tsplib_nodes(const TsplibFile& file, const std::string& table, const ReadOptions& options, Data& data,
                       DataTable* precedences) {
  const Word& type = file.value("EDGE_WEIGHT_TYPE");
  DataTable nodes{table, {"id"}, {}, {}, true, file.place_of(file.value("DIMENSION"))};
  Matrix travel;
  if (type.text == "SPECIAL") {
    file.fail(type, "SPECIAL distances follow a formula that is not in the file; give them as EXPLICIT weights");
  } else if (type.text == "EXPLICIT") {
    travel = read_weights(file, precedences);
    if (file.has("NODE_COORD_SECTION")) {
      const std::vector<WordLine>& lines = file.section("NODE_COORD_SECTION").lines;
      read_points(file, !lines.empty() && lines[0].size() == 4 ? 3 : 2, nodes);
    }
    while (std::ssize(nodes.rows) < file.dimension()) nodes.rows.push_back({std::to_string(nodes.rows.size() + 1)});
  } else {
    const Metric& metric = chosen(file, "EDGE_WEIGHT_TYPE", metrics, "EXPLICIT");
    if (file.has("EDGE_WEIGHT_SECTION")) {
      file.fail(type, "the file has an EDGE_WEIGHT_SECTION, so EDGE_WEIGHT_TYPE must be EXPLICIT");
    }
    std::vector<Point> points = read_points(file, metric.axes, nodes);
    const bool is_euclidean = metric.distance == straight && metric.axes == 2;
    if (is_euclidean) data.distances = metric.rounding.value_or(Distances::exact);
    if (!is_euclidean || (metric.name != "EUC_2D" && !options.distances && may_need_travel(options.program)))
      travel = measured(std::move(points), metric, options.distances ? options.distances : metric.rounding);
  }
  data.tables.push_back(std::move(nodes));
  if (travel) data.matrices.push_back({"travel", file.dimension(), file.dimension(), travel, file.place_of(type)});
}

int read_tsplib_depot(const TsplibFile& file) {
  const std::vector<int> depots = file.node_list("DEPOT_SECTION", "the depot");
  if (depots.size() != 1) {
    file.fail(file.section("DEPOT_SECTION").heading,
              fmt::format("expected one depot, but the section has {}", depots.size()));
  }
  return depots[0];
}

}  // namespace seqcp
