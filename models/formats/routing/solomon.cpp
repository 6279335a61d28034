// Solomon's files with time windows, and Li and Lim's, whose lines add each stop's partner.

#include <fmt/format.h>

#include <algorithm>
#include <span>

#include "models/formats/routing/routing_file.hpp"
#include "models/formats/sol_format.hpp"

namespace seqcp {
namespace {

using Lines = std::span<const WordLine>;

constexpr std::size_t demand_field = 3;
constexpr std::size_t pickup_field = 7;
constexpr std::size_t delivery_field = 8;

bool is_number(const Word& word) { return parse_number(word.text).has_value(); }

DataTable read_stops(const WordFile& file, Lines nodes, std::string_view fields) {
  if (nodes.empty()) file.fail(file.lines().back().back(), "the file ends before the depot's line");
  DataTable stops{"stops", {"id", "x", "y", "demand", "open", "close", "service"}, {}, {}, true};
  stops.where = file.place_of(nodes[0][0]);
  for (const WordLine& line : nodes) {
    const int id = static_cast<int>(stops.rows.size());
    file.expect_fields(line, fields);
    expect_node(file, line[0], id);
    const double demand = file.number(line[demand_field], "the demand");
    if (id == 0 && demand != 0) file.fail(line[demand_field], "the depot's demand must be 0");
    const auto [open, close] = read_window(file, line[4], line[5]);
    stops.rows.push_back({std::to_string(id), file.number(line[1], "x"), file.number(line[2], "y"), demand, open, close,
                          file.non_negative(line[6], "the service time")});
    stops.places.push_back(file.place_of(line[0]));
  }
  return stops;
}

DataTable read_vehicles(const WordFile& file, const WordLine& line, std::string_view fields) {
  file.expect_fields(line, fields);
  const int count = read_fleet_size(file, line[0]);
  return equal_vehicles(count, "0", file.non_negative(line[1], "the capacity"), file.place_of(line[0]));
}

bool is_solomon(std::string_view text) {
  const std::vector<WordLine> lines = split_words(text, "", 3);
  const auto is_title = [](const WordLine& line) { return line.size() == 1 && line[0].text == "VEHICLE"; };
  const auto is_heading = [](const WordLine& line) {
    return line[0].text == "NUMBER" && line.back().text == "CAPACITY";
  };
  return std::any_of(lines.begin(), lines.end(), is_title) || std::any_of(lines.begin(), lines.end(), is_heading);
}

/// The lines after a title and the heading of its columns.
Lines below(const WordFile& file, Lines lines, std::string_view title) {
  if (lines.empty()) file.fail(file.lines().back().back(), fmt::format("the file ends before the line '{}'", title));
  if (lines[0][0].text != title) file.fail(lines[0][0], fmt::format("expected the line '{}'", title));
  return lines.subspan(lines.size() > 1 && !is_number(lines[1][0]) ? 2 : 1);
}

void read_solomon(const Source& source, const ReadOptions& /*options*/, Data& data) {
  const WordFile file(source);
  const bool has_name = file.lines()[0][0].text != "VEHICLE";
  const Lines fleet = below(file, Lines(file.lines()).subspan(has_name ? 1 : 0), "VEHICLE");
  if (fleet.empty()) file.fail(file.lines().back().back(), "the file ends before the number of vehicles");
  DataTable vehicles = read_vehicles(file, fleet[0], "vehicles capacity");
  const Lines nodes = below(file, fleet.subspan(1), "CUSTOMER");
  data.tables.push_back(read_stops(file, nodes, "id x y demand ready due service"));
  for (const WordLine& line : nodes) file.non_negative(line[demand_field], "the demand");
  data.tables.push_back(std::move(vehicles));
  data.distances = Distances::exact;
}

bool is_li_lim(std::string_view text) {
  const std::vector<WordLine> lines = split_words(text, "", 3);
  if (lines.size() < 2 || lines[0].size() < 2 || !is_number(lines[0][0])) return false;
  const auto is_node = [&](std::size_t line, std::string_view id) {
    return line < lines.size() && lines[line].size() == delivery_field + 1 && lines[line][0].text == id;
  };
  return lines[0].size() == 3 ? is_node(1, "0") || is_node(2, "1") : is_node(1, "0") && is_node(2, "1");
}

/// The node that a field names; 0 for none.
int partner(const WordFile& file, Lines nodes, int node, std::size_t field) {
  const Word& word = nodes[node][field];
  const char* role = field == pickup_field ? "pickup" : "delivery";
  const int other = file.integer(word, fmt::format("the {}", role));
  if (other < 0 || other >= std::ssize(nodes)) {
    file.fail(word, fmt::format("the {} is node {}, but the file ends at node {}", role, other, nodes.size() - 1));
  }
  return other;
}

/// A request has the id of its pickup.
DataTable read_requests(const WordFile& file, Lines nodes) {
  DataTable requests{"requests", {"id", "pickup", "drop", "amount"}, {}, {}, true, file.place_of(nodes[0][0])};
  for (int node = 0; node < std::ssize(nodes); ++node) {
    const WordLine& line = nodes[node];
    const int pickup = partner(file, nodes, node, pickup_field);
    const int drop = partner(file, nodes, node, delivery_field);
    if (node == 0 && pickup + drop != 0) file.fail(line[pickup_field], "the depot must name no pickup or delivery");
    if (node == 0) continue;
    if ((pickup == 0) == (drop == 0))
      file.fail(line[pickup_field], "a stop must name either its pickup or its delivery");
    if (partner(file, nodes, pickup + drop, drop == 0 ? delivery_field : pickup_field) != node) {
      file.fail(line[drop == 0 ? pickup_field : delivery_field],
                fmt::format("node {} does not name node {} in return", pickup + drop, node));
    }
    if (drop == 0) continue;
    const double amount = file.non_negative(line[demand_field], "a pickup's demand");
    if (const Word& dropped = nodes[drop][demand_field]; file.number(dropped, "the demand") != -amount) {
      file.fail(dropped, fmt::format("node {} delivers what node {} picks up, so its demand must be {}", drop, node,
                                     0 - amount));
    }
    requests.rows.push_back({std::to_string(node), std::to_string(node), std::to_string(drop), amount});
    requests.places.push_back(file.place_of(line[0]));
  }
  return requests;
}

void read_li_lim(const Source& source, const ReadOptions& /*options*/, Data& data) {
  const WordFile file(source);
  // The speed means nothing: some public files give 0.
  DataTable vehicles = read_vehicles(file, file.lines()[0], "vehicles capacity speed");
  const Lines nodes = Lines(file.lines()).subspan(1);
  data.tables.push_back(read_stops(file, nodes, "id x y demand earliest latest service pickup delivery"));
  data.tables.push_back(read_requests(file, nodes));
  data.tables.push_back(std::move(vehicles));
  data.distances = Distances::exact;
}

}  // namespace

BenchmarkFormat solomon_format() { return {"Solomon", is_solomon, read_solomon, &route_sol}; }

BenchmarkFormat li_lim_format() { return {"Li & Lim", is_li_lim, read_li_lim, &route_sol}; }

}  // namespace seqcp
