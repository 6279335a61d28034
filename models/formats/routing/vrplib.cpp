// CVRPLIB's files: TSPLIB's syntax with demands, and perhaps a limit on length, service times and windows.

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "models/formats/routing/free_fleet.hpp"
#include "models/formats/routing/routing_file.hpp"
#include "models/formats/sol_format.hpp"
#include "models/formats/tours/fixed_edges.hpp"
#include "models/formats/tours/tsplib_nodes.hpp"

namespace seqcp {
namespace {

bool is_vrplib_file(std::string_view text) {
  const std::string_view type = tsplib_type(text);
  return type == "CVRP" || type == "DCVRP" || type == "ACVRP" || type == "VRPTW" || type == "CVRPTW";
}

void add_column(DataTable& table, const std::string& name, const std::vector<double>& values) {
  table.columns.push_back(name);
  for (std::size_t row = 0; row < values.size(); ++row) table.rows[row].emplace_back(values[row]);
}

std::vector<double> column_of(const DataTable& table, std::string_view name) {
  const auto column = std::find(table.columns.begin(), table.columns.end(), name) - table.columns.begin();
  std::vector<double> values;
  values.reserve(table.rows.size());
  for (const std::vector<Cell>& row : table.rows) values.push_back(std::get<double>(row[column]));
  return values;
}

/// At least what the model will read, however it rounds.
std::function<double(int, int)> longest_travel(const Data& data) {
  if (!data.matrices.empty()) return data.matrices.back().value;
  return [x = column_of(data.tables.back(), "x"), y = column_of(data.tables.back(), "y"),
          upwards = data.distances == Distances::ceiling](int from, int to) {
    const double distance = std::sqrt((x[from] - x[to]) * (x[from] - x[to]) + (y[from] - y[to]) * (y[from] - y[to]));
    return upwards ? std::floor(distance + 1) : std::max(distance, std::floor(distance + 0.5));
  };
}

class VrplibReader {
 public:
  explicit VrplibReader(const Source& source)
      : type_(tsplib_type(source.text)),
        file_(source, {"CAPACITY", "VEHICLES", "DISTANCE", "SERVICE_TIME", "DEMAND_SECTION", "SERVICE_TIME_SECTION",
                       "TIME_WINDOW_SECTION", "DEPOT_SECTION", "FIXED_EDGES_SECTION"}) {}

  void read(const ReadOptions& options, Data& data) {
    read_tsplib_nodes(file_, "stops", options, data);
    problem_.travel = longest_travel(data);
    problem_.depot = read_tsplib_depot(file_) - 1;
    problem_.capacity = file_.non_negative(file_.value("CAPACITY"), "CAPACITY");
    problem_.demands = read_amounts("DEMAND_SECTION", "demand");
    problem_.services = read_services();
    if (file_.has("DISTANCE")) problem_.max_length = file_.non_negative(file_.value("DISTANCE"), "DISTANCE");

    DataTable& stops = data.tables.back();
    add_column(stops, "demand", problem_.demands);
    if (file_.has("SERVICE_TIME") || file_.has("SERVICE_TIME_SECTION")) add_column(stops, "service", problem_.services);
    if (has_windows()) add_windows(stops);
    data.tables.push_back(vehicles());
    read_fixed_edges(file_, type_ == "ACVRP", data);
  }

 private:
  bool has_windows() const { return file_.has("TIME_WINDOW_SECTION") || type_.ends_with("TW"); }

  std::vector<double> read_amounts(std::string_view keyword, const std::string& name) const {
    const std::vector<WordLine> lines = file_.node_lines(keyword, "id " + name);
    std::vector<double> amounts;
    amounts.reserve(lines.size());
    for (const WordLine& line : lines) amounts.push_back(file_.non_negative(line[1], "the " + name));
    if (amounts[problem_.depot] != 0) {
      file_.fail(lines[problem_.depot][1], fmt::format("the depot's {} must be 0", name));
    }
    return amounts;
  }

  std::vector<double> read_services() const {
    const bool uniform = file_.has("SERVICE_TIME");
    if (file_.has("SERVICE_TIME_SECTION")) {
      if (uniform) file_.fail(file_.value("SERVICE_TIME"), "the file has a SERVICE_TIME_SECTION as well");
      return read_amounts("SERVICE_TIME_SECTION", "service");
    }
    const double service = uniform ? file_.non_negative(file_.value("SERVICE_TIME"), "SERVICE_TIME") : 0;
    std::vector<double> services(file_.dimension(), service);
    services[problem_.depot] = 0;
    return services;
  }

  void add_windows(DataTable& stops) const {
    std::vector<double> opens;
    std::vector<double> closes;
    for (const WordLine& line : file_.node_lines("TIME_WINDOW_SECTION", "id earliest latest")) {
      const auto [open, close] = read_window(file_, line[1], line[2]);
      opens.push_back(open);
      closes.push_back(close);
    }
    add_column(stops, "open", opens);
    add_column(stops, "close", closes);
  }

  int fleet_size() const {
    if (file_.has("VEHICLES")) return read_fleet_size(file_, file_.value("VEHICLES"));
    // Under windows or fixed edges, the shortest plans may take several times the vehicles of a greedy one.
    if (has_windows() || file_.has("FIXED_EDGES_SECTION")) return std::max(1, file_.dimension() - 1);
    return vehicles_to_declare(problem_);
  }

  DataTable vehicles() const {
    DataTable table = equal_vehicles(fleet_size(), std::to_string(problem_.depot + 1), problem_.capacity,
                                     file_.place_of(file_.value("CAPACITY")));
    if (problem_.max_length) add_column(table, "max_length", std::vector(table.rows.size(), *problem_.max_length));
    return table;
  }

  std::string_view type_;
  TsplibFile file_;
  FreeFleet problem_;
};

}  // namespace

BenchmarkFormat vrplib_format() {
  const auto read = [](const Source& source, const ReadOptions& options, Data& data) {
    VrplibReader(source).read(options, data);
  };
  return {"CVRPLIB", is_vrplib_file, read, &route_sol};
}

}  // namespace seqcp
