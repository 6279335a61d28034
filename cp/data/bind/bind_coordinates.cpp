// The part of the binder that makes matrices of distances between points.

#include <fmt/format.h>

#include <numbers>

#include "cp/data/bind/binder.hpp"
#include "cp/model/term_walk.hpp"

namespace seqcp::binding {
namespace {

using Point = std::array<double, 2>;

double haversine(const Point& from, const Point& to) {
  constexpr double degree = std::numbers::pi / 180;
  const double north = std::sin((to[0] - from[0]) * degree / 2);
  const double east = std::sin((to[1] - from[1]) * degree / 2);
  const double square = north * north + std::cos(from[0] * degree) * std::cos(to[0] * degree) * east * east;
  return 2 * Coordinates::earth_radius * std::asin(std::min(1.0, std::sqrt(square)));
}

double straight(const Coordinates& plane, int from, int to) {
  const double dx = plane.points[from][0] - plane.points[to][0];
  const double dy = plane.points[from][1] - plane.points[to][1];
  const double distance = std::sqrt(dx * dx + dy * dy);
  return plane.steps == 0 ? distance : std::floor(distance * plane.steps + plane.nudge) / plane.steps;
}

/// The nudge that makes `floor` round up: just enough below 1 that an integer distance between the points stays as it
/// is.
double nudge_upwards(const std::vector<Point>& points) {
  double longest = 0;
  for (const Point& point : points)
    longest = std::max(longest, 2 * std::hypot(point[0] - points[0][0], point[1] - points[0][1]));
  return std::max(0.0, 1 - (longest + 1) * std::numeric_limits<double>::epsilon());
}

/// The requirement that the coordinate fails, for a message; null if it is valid.
const char* failed_requirement(double value, int axis, bool on_globe) {
  if (!std::isfinite(value)) return "finite coordinates";
  if (on_globe && axis == 0 && std::abs(value) > 90) return "a latitude from -90 to 90";
  if (on_globe && axis == 1 && std::abs(value) > 180) return "a longitude from -180 to 180";
  return nullptr;
}

}  // namespace

Binder::Matrix Binder::between_coordinates(int matrix) {
  const MatrixDeclaration& declaration = program_.matrices[matrix];
  const int table = declaration.from_table;
  for (const Term& coordinate : declaration.args) need(coordinate, instance_.tables[table].rows());
  auto places = std::make_shared<Coordinates>();
  places->on_globe = declaration.form == MatrixDeclaration::Form::great_circle;
  Generator index;
  index.slot = declaration.from_slot;
  for (int row = 0; row < instance_.tables[table].rows(); ++row) {
    interpreter_.set_slot(declaration.from_slot, row);
    Point& point = places->points.emplace_back();
    for (const int axis : {0, 1}) {
      point[axis] = interpreter_.value(declaration.args[axis]);
      const char* demand = failed_requirement(point[axis], axis, places->on_globe);
      if (demand == nullptr) continue;
      point[axis] = 0;
      if (const std::optional<std::string> cells = blame({&index, 1}, {&declaration.args[axis]})) {
        faults_.add(place(table, row, declaration.where),
                    fmt::format("table '{}', row '{}': matrix '{}' needs {}{}", program_.tables[table].name,
                                instance_.tables[table].ids[row], declaration.name, demand, *cells));
      }
    }
  }
  instance_.coordinates[matrix] = places;
  if (places->on_globe)
    return [places](int from, int to) { return haversine(places->points[from], places->points[to]); };
  if (data_.distances == Distances::nearest) std::tie(places->steps, places->nudge) = std::pair(1, 0.5);
  // The nudge keeps a distance of 0.3 that is stored as 0.2999... from being rounded down to 0.2.
  if (data_.distances == Distances::dimacs) std::tie(places->steps, places->nudge) = std::pair(10, 1e-9);
  if (data_.distances == Distances::ceiling)
    std::tie(places->steps, places->nudge) = std::pair(1, nudge_upwards(places->points));
  return [places](int from, int to) { return straight(*places, from, to); };
}

/// Takes the coordinates of the first `great_circle` over the table, or else finds them by their columns' names.
Stops Binder::stops_on_globe(int table) {
  const TableDeclaration& declaration = program_.tables[table];
  const Table& rows = instance_.tables[table];
  Stops stops{declaration.name, rows.ids, std::vector(rows.ids.size(), Point{absent, absent})};
  const auto reads_matrix = [](const Term& term) {
    return find_term(term, [](const Term& part) { return part.op == Op::matrix; }) != nullptr;
  };
  const auto globe = std::ranges::find_if(program_.matrices, [&](const MatrixDeclaration& matrix) {
    return matrix.form == MatrixDeclaration::Form::great_circle && matrix.from_table == table &&
           std::ranges::none_of(matrix.args, reads_matrix);
  });
  const std::array<std::vector<std::string>, 2> names{{{"lat", "latitude"}, {"lon", "lng", "longitude"}}};
  for (const int axis : {0, 1}) {
    if (globe != program_.matrices.end()) {
      need(globe->args[axis], rows.rows());
      for (int row = 0; row < rows.rows(); ++row) {
        interpreter_.set_slot(globe->from_slot, row);
        stops.points[row][axis] = interpreter_.value(globe->args[axis]);
      }
      continue;
    }
    for (int column = 0; column < std::ssize(declaration.columns); ++column) {
      const ColumnDeclaration& declared = declaration.columns[column];
      if (declared.type.kind != Kind::real || find_name(declared.name, names[axis]) < 0) continue;
      need({Part::Of::column, table, column});
      for (int row = 0; row < rows.rows(); ++row) stops.points[row][axis] = rows.cell(column, row);
      break;
    }
  }
  for (int row = 0; row < rows.rows(); ++row) {
    Point& point = stops.points[row];
    // Columns that the data leaves out read as 0.
    if (point == Point{0, 0} || has_bad_cell(table, row) || failed_requirement(point[0], 0, true) != nullptr ||
        failed_requirement(point[1], 1, true) != nullptr)
      point = {absent, absent};
  }
  return stops;
}

}  // namespace seqcp::binding
