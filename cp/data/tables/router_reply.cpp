#include "cp/data/tables/router_reply.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "cp/data/bind/merged_table.hpp"
#include "cp/data/tables/cell_text.hpp"
#include "cp/data/tables/json_matrix.hpp"
#include "cp/model/limits.hpp"
#include "cp/model/term.hpp"

namespace seqcp::binding {
namespace {

constexpr double no_road = std::numeric_limits<double>::infinity();
/// OSRM gives slightly negative values between two points on one piece of road. Anything lower is a real error.
constexpr double most_below_zero = 100;

/// Null if there is none.
const Json& member(const Json& object, const char* key) {
  static const Json none;
  return object.is_object() && object.contains(key) ? object[key] : none;
}

bool is_nested(const Json& value) { return value.is_array() && !value.empty() && value[0].is_array(); }
double number_or_nan(const Json& value) { return json_number(value).value_or(absent); }

/// openrouteservice repeats the request, in older versions under `info`.
const Json& query_of(const Json& root) {
  return member(member(root, root.contains("metadata") ? "metadata" : "info"), "query");
}

double metres_in_unit(const JsonFile& file) {
  const Json& root = file.root();
  const Json& named = root.contains("units") ? root["units"] : member(query_of(root), "units");
  if (named.is_null()) return root.contains("sources_to_targets") ? 1000 : 1;
  const std::string unit = lower_case(scalar_text(named).value_or(""));
  if (unit == "m" || unit == "meters" || unit == "metres") return 1;
  if (unit == "km" || unit == "kilometers" || unit == "kilometres") return 1000;
  if (unit == "mi" || unit == "miles") return 1609.344;
  throw Error(file.place(root), fmt::format("the reply's distances are in '{}'; ask for m, km or miles", unit));
}

RoadPlace place_at(const Json& longitude_first, double moved) {
  if (!longitude_first.is_array() || longitude_first.size() < 2) return {};
  return {number_or_nan(longitude_first[1]), number_or_nan(longitude_first[0]), moved};
}

RoadPlace road_place(const Json& entry) {
  if (!member(entry, "lat").is_null()) return {number_or_nan(entry["lat"]), number_or_nan(member(entry, "lon"))};
  const Json& moved = member(entry, member(entry, "distance").is_null() ? "snapped_distance" : "distance");
  return place_at(member(entry, "location"), number_or_nan(moved));
}

std::vector<RoadPlace> road_places(const Json& root, const char* key) {
  const Json& list = member(root, key);
  if (!list.is_array()) return {};
  std::vector<RoadPlace> places;
  // Older versions of Valhalla wrap the list in another.
  for (const Json& entry : is_nested(list) ? list[0] : list) places.push_back(road_place(entry));

  // openrouteservice has a null for a point that is far from any road, but the request still tells which it is.
  const Json& asked = member(query_of(root), "locations");
  const Json& chosen = member(query_of(root), key);
  const bool lists_indices =
      chosen.is_array() && !chosen.empty() && chosen.size() == places.size() && json_number(chosen[0]);
  if (!asked.is_array() || (!lists_indices && asked.size() != places.size())) return places;
  for (std::size_t i = 0; i < places.size(); ++i) {
    const double index = lists_indices ? number_or_nan(chosen[i]) : static_cast<double>(i);
    if (std::isnan(places[i].latitude) && index >= 0 && index < static_cast<double>(asked.size()))
      places[i] = place_at(asked[static_cast<std::size_t>(index)], 0);
  }
  return places;
}

/// Valhalla's verbose form has an object for each pair, in rows or in one list.
std::optional<JsonMatrix> read_pair_objects(const JsonFile& file, const Json& list, const char* key) {
  struct Pair {
    const Json* object;
    double from;
    double to;
  };
  std::vector<Pair> pairs;
  double rows = 0;
  double columns = 0;
  const auto add = [&](const Json& object, double row, double column) {
    const Pair pair{&object, json_number(member(object, "from_index")).value_or(row),
                    json_number(member(object, "to_index")).value_or(column)};
    if (!object.is_object() || !(pair.from >= 0 && pair.to >= 0))
      throw Error(file.place(list), "each cell of 'sources_to_targets' must be an object with from_index and to_index");
    rows = std::max(rows, std::floor(pair.from) + 1);
    columns = std::max(columns, std::floor(pair.to) + 1);
    pairs.push_back(pair);
  };
  for (std::size_t row = 0; row < list.size(); ++row) {
    if (!list[row].is_array()) add(list[row], absent, absent);
    for (std::size_t column = 0; list[row].is_array() && column < list[row].size(); ++column)
      add(list[row][column], static_cast<double>(row), static_cast<double>(column));
  }
  if (std::ranges::none_of(pairs, [&](const Pair& pair) { return pair.object->contains(key); })) return std::nullopt;
  if (rows * columns != static_cast<double>(pairs.size())) {
    throw Error(file.place(list), fmt::format("'sources_to_targets' has {} cells for {} sources and {} targets",
                                              pairs.size(), rows, columns));
  }
  JsonMatrix matrix{static_cast<std::size_t>(rows), static_cast<std::size_t>(columns),
                    std::vector(pairs.size(), absent), file.place(list)};
  for (const auto& [object, from, to] : pairs) {
    double& cell = matrix.cells[static_cast<std::size_t>(from) * matrix.columns + static_cast<std::size_t>(to)];
    if (!is_absent(cell)) throw Error(file.place(*object), "this pair is listed twice");
    cell = member(*object, key).is_null() ? no_road : number_or_nan((*object)[key]);
    if (cell != no_road && !(std::abs(cell) <= limits::number))
      throw Error(file.place(*object), fmt::format("'{}' must be a number up to {:g}, or null", key, limits::number));
  }
  return matrix;
}

void zero_small_negatives(JsonMatrix& matrix, const char* name, std::vector<std::string>& warnings) {
  int count = 0;
  std::string first;
  for (std::size_t i = 0; i < matrix.cells.size(); ++i) {
    double& cell = matrix.cells[i];
    if (cell >= 0 || cell < -most_below_zero) continue;
    if (++count == 1)
      first = fmt::format("{:g} {} in row {}, column {}", cell, name, i / matrix.columns + 1, i % matrix.columns + 1);
    cell = 0;
  }
  if (count == 0) return;
  warnings.push_back(placed(matrix.where, fmt::format("the reply has {}, which is read as 0{}", first,
                                                      count > 1 ? fmt::format(", as are {} more", count - 1) : "")));
}

[[noreturn]] void refuse_reply(const JsonFile& file) {
  const Json& root = file.root();
  const Json& error = member(root, "error");
  const Json& details = error.is_object() ? error : root;
  const auto text = [](const Json& value) { return scalar_text(value).value_or(""); };
  const std::string code = text(member(details, details.contains("error_code") ? "error_code" : "code"));
  throw Error(file.place(root), fmt::format("this reply of a router has no durations or distances; {}{}",
                                            code.empty() ? "" : fmt::format("its code is '{}' ", code),
                                            text(error.is_string() ? error : member(details, "message"))));
}

}  // namespace

bool is_router_reply(const JsonFile& file) {
  const Json& root = file.root();
  const Json& error = member(root, "error");
  if (member(root, "code").is_string() || error.is_string() || error.is_object()) return true;
  if (member(root, "sources_to_targets").is_structured()) return true;
  return (is_nested(member(root, "durations")) || is_nested(member(root, "distances"))) &&
         (root.contains("sources") || member(root, "units").is_string() || query_of(root).is_object());
}

bool is_router_key(const std::string& key) {
  constexpr std::array keys{"durations", "distances", "sources",  "destinations",         "sources_to_targets",
                            "targets",   "locations", "warnings", "fallback_speed_cells", "metadata",
                            "info"};
  return std::ranges::count(keys, key) > 0;
}

void read_router_reply(const JsonFile& file, Data& data) {
  const Json& root = file.root();
  const Json& valhalla = member(root, "sources_to_targets");
  auto places = std::make_shared<ReplyPlaces>();
  places->sources = road_places(root, "sources");
  places->destinations = road_places(root, root.contains("targets") ? "targets" : "destinations");

  const std::size_t before = data.matrices.size();
  const auto add = [&](const char* name, const char* matrix_key, const char* pair_key, bool is_distance) {
    const Json& rows = member(valhalla.is_object() ? valhalla : root, matrix_key);
    std::optional<JsonMatrix> matrix;
    if (valhalla.is_array()) {
      matrix = read_pair_objects(file, valhalla, pair_key);
    } else if (rows.is_array() && !rows.empty()) {
      matrix = read_json_matrix(file, name, rows, no_road);
    }
    if (!matrix) return;
    const double factor = is_distance ? metres_in_unit(file) : 1;
    for (double& cell : matrix->cells) cell *= factor;
    zero_small_negatives(*matrix, name, data.warnings);
    data.matrices.emplace_back(std::move(*matrix).named(name)).reply = places;
  };
  add("seconds", "durations", "time", false);
  add("metres", "distances", "distance", true);
  if (data.matrices.size() == before) refuse_reply(file);
}

}  // namespace seqcp::binding
